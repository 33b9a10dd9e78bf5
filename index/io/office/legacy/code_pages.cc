#include "index/io/office/legacy/code_pages.h"

#include <utility>

#include "absl/strings/str_cat.h"
#include "index/io/encoding/encoding.h"

namespace reprise::io::office::legacy {

int CodePageOfCharset(int charset) {
  constexpr std::pair<int, int> kPages[] = {
      {77, 10000}, {128, 932},  {129, 949},  {130, 1361}, {134, 936},  {136, 950},
      {161, 1253}, {162, 1254}, {163, 1258}, {177, 1255}, {178, 1256}, {186, 1257},
      {204, 1251}, {222, 874},  {238, 1250}, {254, 437},  {255, 850},
  };
  for (const auto& [known, page] : kPages) {
    if (known == charset) return page;
  }
  return 0;
}

int CodePageOfLanguage(uint32_t language) {
  // By the low byte, which names the language without its country.
  constexpr std::pair<uint32_t, int> kPages[] = {
      {0x01, 1256}, {0x02, 1251}, {0x04, 936},  {0x05, 1250}, {0x08, 1253}, {0x0D, 1255},
      {0x0E, 1250}, {0x11, 932},  {0x12, 949},  {0x15, 1250}, {0x18, 1250}, {0x19, 1251},
      {0x1A, 1250}, {0x1B, 1250}, {0x1E, 874},  {0x1F, 1254}, {0x22, 1251}, {0x23, 1251},
      {0x24, 1250}, {0x25, 1257}, {0x26, 1257}, {0x27, 1257}, {0x29, 1256}, {0x2A, 1258},
  };
  constexpr uint32_t kTaiwan = 0x0404;
  if (language == kTaiwan) return 950;
  for (const auto& [known, page] : kPages) {
    if (known == (language & 0xFF)) return page;
  }
  return 1252;
}

std::string EncodingOfCodePage(int page) {
  if (page == 10000) return "MACINTOSH";
  const std::string name = absl::StrCat("CP", page);
  return encoding::IsKnownEncoding(name) ? name : "CP1252";
}

}  // namespace reprise::io::office::legacy
