#include "index/io/pdf/pdf.h"

#include <algorithm>
#include <array>
#include <iterator>
#include <set>
#include <tuple>

#include "index/base/ascii.h"
#include "index/base/quote.h"
#include "index/base/utf8.h"
#include "index/io/format.h"
#include "index/io/formats/concatenate.h"
#include "index/io/pdf/page_ocr.h"
#include "index/io/pdf/wording.h"

namespace reprise::io::pdf {
namespace {

using formats::Extract;
using formats::TextBuilder;

constexpr int kMaxPdfPages = 20'000;

// The text that is only in the layers that are switched off.
std::vector<std::string> TextOfHiddenLayers(PdfFile& file, int page, const PageDrawing& shown) {
  std::optional<PageDrawing> all = file.DrawAllLayers(page);
  if (!all || all->glyphs.size() == shown.glyphs.size()) return {};
  // The glyphs that are shown come in the same order.
  auto next = shown.glyphs.begin();
  std::vector<DrawnGlyph> rest;
  for (DrawnGlyph& glyph : all->glyphs) {
    if (next != shown.glyphs.end() &&
        std::tie(next->x, next->y, next->text) == std::tie(glyph.x, glyph.y, glyph.text)) {
      ++next;
    } else {
      rest.push_back(std::move(glyph));
    }
  }
  all->glyphs = std::move(rest);
  return ReadPage(*all, std::vector(all->glyphs.size(), Visibility::kHidden)).page.hidden;
}

// The text of annotations that their pages do not draw.
class AnnotationText {
 public:
  void Add(const std::vector<Annotation>& annotations, const PdfPage& page) {
    if (annotations.empty()) return;
    Wording drawn(page);
    for (const std::string& hidden : page.hidden) drawn.Add(hidden);
    for (const auto& [kind, text] : annotations) {
      // A highlight often has a copy of the words under it.
      if (drawn.ShareOf(text) > 0.9 || !added_.insert(text).second) continue;
      comments_ += kind == Annotation::kComment ? 1 : 0;
      text_.SetPurpose(kind == Annotation::kComment ? formats::Purpose::kInterface
                                                    : formats::Purpose::kUnknown);
      text_.AppendWords(text,
                        kind == Annotation::kField ? formats::Sight::kSeen : formats::Sight::kGone);
      text_.EndHidden();
      text_.Add(formats::Gap::kParagraph);
    }
  }

  absl::StatusOr<Extract> Finish() && {
    if (comments_ > 0) {
      text_.Remark(absl::StrCat(comments_, comments_ == 1 ? " comment is" : " comments are",
                                " at the end of the text, and will not count in a score"));
    }
    return std::move(text_).Finish();
  }

 private:
  TextBuilder text_;
  std::set<std::string> added_;
  size_t comments_ = 0;
};

void AddAttachments(PdfFile& file, Extract& extract) {
  constexpr size_t kMostAttachedBytes = 256 << 20;
  auto attachments = file.Attachments(kMostAttachedBytes);
  if (!attachments.ok()) {
    extract.remarks.push_back("its attachments were not read: " +
                              base::Message(attachments.status()));
    return;
  }
  // Acrobat Distiller attaches its own settings.
  std::erase_if(*attachments, [](const formats::Attachment& attachment) {
    return Extension(attachment.name) == "joboptions";
  });
  if (attachments->empty()) return;
  // They count, although no page shows them.
  extract.remarks.push_back(absl::StrCat("the text of its attachments follows its own; it has ",
                                         attachments->size(), ", the first being ",
                                         base::Quoted(attachments->front().name)));
  extract.attachments = *std::move(attachments);
}

}  // namespace

absl::StatusOr<Extract> ExtractPdf(std::string_view bytes, ocr::Recognizer& recognizer,
                                   const std::function<void()>& page_done) {
  // A rendering may take as long as many pages of text. There are four to a page at most.
  constexpr int kPagesPerRendering = 10;
  PdfFile file(bytes, [&page_done] {
    for (int i = 0; i < kPagesPerRendering; ++i) page_done();
  });
  if (file.IsEncrypted()) return Encrypted();
  const int page_count = file.PageCount();
  if (page_count == 0) {
    return absl::InvalidArgumentError("a damaged or cut-off PDF; get a new copy");
  }
  if (page_count > kMaxPdfPages) {
    return absl::InvalidArgumentError(
        absl::StrCat("more pages than the limit of ", kMaxPdfPages, "; split it into parts"));
  }
  std::vector<PageText> texts;
  PageOcr ocr(file, recognizer);
  AnnotationText annotations;
  bool damaged =
      !base::Contains(bytes.substr(bytes.size() - std::min<size_t>(bytes.size(), 2048)), "%%EOF");
  for (int number = 1; number <= page_count; ++number) {
    const PageDrawing drawing = file.Draw(number);
    const std::vector<Visibility> visibility = JudgeVisibility(file, number, drawing);
    PageText& text = texts.emplace_back(ReadPage(drawing, visibility));
    std::ranges::move(TextOfHiddenLayers(file, number, drawing),
                      std::back_inserter(text.page.hidden));
    ocr.Survey(drawing, visibility, text);
    annotations.Add(file.Annotations(number), text.page);
    damaged |= file.IsDamaged(number);
    page_done();
  }
  ocr.Run(texts);

  std::vector<std::string> remarks = ocr.Warnings();
  std::vector<PdfPage> pages;
  size_t readable = 0;
  size_t unreadable = 0;
  for (PageText& text : texts) {
    readable += text.readable;
    unreadable += text.unreadable;
    pages.push_back(std::move(text.page));
  }
  if (unreadable > 4 * readable) {
    return absl::InvalidArgumentError(
        remarks.empty() ? "its fonts do not say which letters they show; try --force-ocr"
                        : remarks[0]);
  }
  if (remarks.empty() && unreadable > 20 + readable / 12) {
    remarks.emplace_back(
        "some of its fonts do not say which letters they show; --force-ocr may read it better");
  }
  if (damaged) remarks.emplace_back("the file is damaged or cut off; text may be missing");
  if (file.IsDynamicForm()) {
    remarks.emplace_back(
        "it is an XFA form, whose content is not read; print it to PDF in Acrobat");
  }

  TextBuilder body;
  AppendPages(std::move(pages), file.Producer(), body);
  for (const std::string& remark : remarks) body.Remark(remark);
  absl::StatusOr<Extract> extract = std::move(body).Finish();
  if (extract.status() == formats::NoText()) extract = Extract{.remarks = remarks};
  RETURN_IF_ERROR(extract.status());

  TextBuilder figures;
  for (PdfPage& figure : ocr.TakeFigures()) {
    AppendPages({std::move(figure)}, "", figures);
    figures.Add(formats::Gap::kParagraph);
  }
  std::array parts = {std::move(figures).Finish(), std::move(annotations).Finish()};
  for (absl::StatusOr<Extract>& part : parts) {
    if (part.ok()) formats::Concatenate(*extract, *std::move(part));
  }
  AddAttachments(file, *extract);
  if (extract->text.empty() && extract->attachments.empty()) {
    return absl::InvalidArgumentError(
        "a PDF with no text, such as a scan; " +
        (remarks.empty() ? "ask for the original document" : remarks[0]));
  }
  return extract;
}

}  // namespace reprise::io::pdf
