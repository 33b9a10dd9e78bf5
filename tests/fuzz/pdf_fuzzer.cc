// The layout of PDF pages. The input is glyphs, four bytes each; reading the file is Poppler's job.

#include "index/io/pdf/page.h"
#include "tests/fuzz/fuzz.h"

void reprise::io::formats::Fuzz(std::string_view bytes) {
  constexpr std::u32string_view kCharacters = U"abcdeAB   --12.´ıﬁ港אבلﻻ\u064E\u0301\uFEFF😀";
  std::vector<std::vector<pdf::Glyph>> drawn(1);
  float x = 0;
  float y = 0;
  for (; bytes.size() >= 4; bytes.remove_prefix(4)) {
    const auto character = static_cast<uint8_t>(bytes[0]);
    if (character == 0xFF) drawn.emplace_back();
    const float size = 1 + static_cast<float>(bytes[3] & 0x1F);
    x += static_cast<int8_t>(bytes[1]);
    y += static_cast<int8_t>(bytes[2]);
    for (int copies = 1 + (bytes[3] >> 5 & 3) * 6; copies > 0; --copies, x += size / 2) {
      drawn.back().push_back(
          {{kCharacters[character % kCharacters.size()]}, x, x + size / 2, y, size});
    }
  }
  std::vector<Page> pages;
  pages.reserve(drawn.size());
  for (const std::vector<pdf::Glyph>& glyphs : drawn) {
    pages.push_back({.lines = pdf::ReadLines(glyphs), .bottom = 800});
  }
  TextBuilder text;
  AppendPages(std::move(pages), "", text);
  const absl::StatusOr<Extract> extract = std::move(text).Finish();
  CheckExtract(extract);
  if (extract.ok()) Require(extract->layout.page_starts.size() == drawn.size());
}
