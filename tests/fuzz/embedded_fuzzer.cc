// Vector pictures, and the wrappers of embedded objects.

#include "index/io/office/legacy/rtf_shapes.h"
#include "tests/fuzz/fuzz.h"

void reprise::io::formats::Fuzz(std::string_view bytes) {
  office::Output output;
  output.AddPicture(bytes, 0, 0);
  output.AddPicture(office::legacy::InlinePicture(bytes), 0, 0);
  office::legacy::AddRtfObject(bytes, output);
  CheckExtract(std::move(output).Finish());
}
