// The text of image files, and of the pictures in documents.

#ifndef REPRISE_INDEX_IO_OCR_PICTURES_H_
#define REPRISE_INDEX_IO_OCR_PICTURES_H_

#include <string_view>

#include "index/io/formats/extract.h"
#include "index/io/ocr/recognizer.h"

namespace reprise::io::ocr {

// A PNG, JPEG, JPEG 2000, TIFF, GIF, BMP, WebP or PNM file. One that shows no text, such as a logo
// or a photograph, gives formats::PictureWithoutText().
absl::StatusOr<formats::Extract> ExtractImage(std::string_view bytes, Recognizer& recognizer);

// Puts the text of `extract.pictures` into `extract.text`, or warns of those that cannot be read.
// An error if there is no text even then.
absl::StatusOr<formats::Extract> ReadPictures(formats::Extract extract, Recognizer& recognizer);

}  // namespace reprise::io::ocr

#endif  // REPRISE_INDEX_IO_OCR_PICTURES_H_
