#ifndef REPRISE_INDEX_IO_FORMATS_TEXT_BUILDER_H_
#define REPRISE_INDEX_IO_FORMATS_TEXT_BUILDER_H_

#include <string>
#include <string_view>
#include <unordered_set>
#include <vector>

#include "index/io/formats/extract.h"
#include "index/io/formats/hidden_text.h"
#include "index/io/formats/look.h"
#include "index/io/formats/paragraph.h"

namespace reprise::io::formats {

// What stands between two pieces of text, from the weakest. Of several in a row the strongest wins.
enum class Gap : uint8_t { kNone, kSpace, kTab, kLine, kParagraph };

// Lays out the text of any format in one way, so that an essay reads the same in each of them.
// Notes and hidden text are taken out of their sentences and put at the end: neither a footnote
// nor a white letter between two words can then cut a copied passage in two.
class TextBuilder {
 public:
  // Drops soft hyphens, and repairs bytes that are not UTF-8.
  void Append(std::string_view text, Sight sight = Sight::kSeen);
  // The same, with each run of white space as one gap.
  void AppendWords(std::string_view text, Sight sight);
  void Add(Gap gap);

  // A picture that is shown here, for OCR to read. `bytes` are an image file of any format, or
  // empty if it is missing. The size is in points, or 0 if unknown. Icons and repeats are passed
  // over.
  void AddPicture(std::string_view bytes, double width = 0, double height = 0);
  // An embedded file. Its text will follow that of the document.
  void AddAttachment(std::string_view name, std::string bytes);
  // The text of another document as paragraphs of this one, with its hidden text, quotations,
  // pictures and attachments. Its pages and tables are dropped. `label` goes before each remark.
  void AppendExtract(Extract other, std::string_view label = "");
  // Whether the text of the body that follows comes from OCR.
  void SetRecognized(bool recognized) { recognized_ = recognized; }

  // The format of the text that follows, in the body or in the notes.
  void SetParagraph(const ParagraphFormat& format);
  // Why the text that follows is hidden, if it is.
  void SetPurpose(Purpose purpose) { purpose_ = purpose; }

  // A tab follows a cell and a line end a row, whatever paragraphs end or begin with them.
  void EndCell() { Replace(Gap::kTab); }
  void EndRow() { Replace(Gap::kLine); }
  void EndTable();

  void BeginNote() { ++open_notes_; }
  void EndNote();
  void StartPage() { ++unplaced_pages_; }
  // Ends a stretch of hidden text, as text that is seen also does.
  void EndHidden() { hidden_.EndStretch(); }

  // Adds a warning for the user, once.
  void Remark(std::string remark);
  // Makes Finish() fail. The first error stands.
  void Fail(const absl::Status& error) { status_.Update(error); }
  // Whether a parser at this depth may go on.
  bool MayEnter(int depth);

  // An error if there is no text, picture or attachment.
  absl::StatusOr<Extract> Finish() &&;

 private:
  struct Flow {
    std::string text;
    Gap gap = Gap::kNone;    // Written if more text follows.
    bool gap_fixed = false;  // By the end of a cell or row.
    Paragraph next;          // The format of the text that follows.
    std::vector<Paragraph> paragraphs;
  };

  Flow& flow() { return open_notes_ > 0 ? notes_ : body_; }
  void Replace(Gap gap);
  void Write(std::string_view text, Sight sight);
  // Adds the hidden text to the end of `extract`, with its layout and a warning.
  void AppendHidden(Extract& extract);

  Flow body_;
  Flow notes_;
  int open_notes_ = 0;
  HiddenText hidden_;
  Purpose purpose_ = Purpose::kUnknown;
  std::vector<uint32_t> page_bytes_;
  size_t unplaced_pages_ = 0;
  bool recognized_ = false;
  bool last_was_recognized_ = false;
  std::vector<base::ByteRange> recognized_bytes_;
  std::vector<Picture> pictures_;  // Their offsets count bytes until Finish().
  std::unordered_set<size_t> picture_hashes_;
  std::vector<Attachment> attachments_;
  std::vector<std::string> remarks_;
  absl::Status status_;
};

}  // namespace reprise::io::formats

#endif  // REPRISE_INDEX_IO_FORMATS_TEXT_BUILDER_H_
