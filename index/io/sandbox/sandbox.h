#ifndef REPRISE_INDEX_IO_SANDBOX_SANDBOX_H_
#define REPRISE_INDEX_IO_SANDBOX_SANDBOX_H_

namespace reprise::io::sandbox {

// Takes from the calling thread every right that the kernel's Landlock knows, except reading the
// system's libraries and fonts, Poppler's character maps and Tesseract's models. It can then open,
// make, move or remove no other file. Newer kernels also stop truncation (6.2), TCP (6.7), device
// ioctls (6.10), and signals and abstract sockets that lead out of the sandbox (6.12).
//
// This backs up parsers that are meant to do none of that: Poppler, for one, looks up a character
// map under whatever name a PDF gives. Returns false if the kernel lacks Landlock (before 5.13).
bool EnterSandbox();

}  // namespace reprise::io::sandbox

#endif  // REPRISE_INDEX_IO_SANDBOX_SANDBOX_H_
