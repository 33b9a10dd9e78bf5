#ifndef REPRISE_INDEX_IO_OFFICE_COMMON_OUTPUT_H_
#define REPRISE_INDEX_IO_OFFICE_COMMON_OUTPUT_H_

#include <set>
#include <string>
#include <string_view>
#include <vector>

#include "index/io/office/common/names.h"

namespace reprise::io::office {
inline namespace common {

// The places for text outside a document's body and notes.
enum class Place : uint8_t {
  kAppendix,  // Charts, diagrams, formulas and the like. They follow the notes.
  kMargin,    // Headers and footers. They do too, but only if they are more than running heads.
  kComment,   // A reader's words rather than the writer's. They are left out, with a warning.
};

// Gathers what an office parser finds, and treats each kind of content alike in every format.
class Output {
 public:
  Output() : builders_(1) {}

  // Where text goes now. The reference lasts until the next Begin() or End().
  TextBuilder& text() { return builders_.back().text; }
  // Sends text to `place` until the matching End().
  void Begin(Place place);
  void End();

  // A picture of any format, whose size is in points or 0. The text of a vector picture goes to the
  // appendix, and any other picture to OCR.
  void AddPicture(std::string_view bytes, double width, double height);
  // A picture's alternative text, which is not shown. A long one gets a warning.
  void AddDescription(std::string_view description);
  // Plain lines for the appendix.
  void AddAppendix(std::string_view lines);
  // An opaque shape or picture without text that floats in front of a page's text.
  void AddCover(double width, double height);

  void Remark(std::string remark) { builders_.front().text.Remark(std::move(remark)); }
  void Fail(const absl::Status& error);

  absl::StatusOr<Extract> Finish() &&;

 private:
  struct Builder {
    Place place = Place::kAppendix;
    TextBuilder text;
  };

  void AddMargin(Extract margin);

  std::vector<Builder> builders_;  // The first has the body.
  std::vector<Extract> appendix_;
  std::vector<Extract> margins_;
  std::set<std::string> margin_texts_;
  size_t margin_bytes_ = 0;
  size_t comments_ = 0;
  std::set<size_t> vector_pictures_;  // Their hashes.
};

// Sends the text of a scope to another place.
class Diversion {
 public:
  Diversion(Output& output, Place place) : output_(output) { output.Begin(place); }
  Diversion(const Diversion&) = delete;
  Diversion& operator=(const Diversion&) = delete;
  ~Diversion() { output_.End(); }

 private:
  Output& output_;
};

// Appends plain text, whose line ends and tabs become gaps.
void AppendLines(std::string_view lines, Sight sight, TextBuilder& text);

}  // namespace common
}  // namespace reprise::io::office

#endif  // REPRISE_INDEX_IO_OFFICE_COMMON_OUTPUT_H_
