#include "tools/cli/program_inputs.h"

#include "index/analysis/analyzer.h"
#include "index/base/quote.h"
#include "index/io/stream/walk.h"
#include "index/plagiarism/report/complaint.h"
#include "tools/cli/output/output.h"

namespace reprise::cli {
namespace {

std::set<std::string, std::less<>> NamesOfInputs(const std::vector<std::string>& paths) {
  std::set<std::string, std::less<>> names;
  for (const std::string& path : paths)
    names.insert(base::EscapeBadBytes(path.substr(0, path.find_last_not_of('/') + 1)));
  return names;
}

// A record's origin is FILE:LINE.
bool IsRecord(const io::Document& document) {
  const size_t colon = document.origin.find_last_not_of("0123456789");
  return colon != std::string::npos && colon + 1 < document.origin.size() &&
         document.origin[colon] == ':';
}

io::ReadOptions ForPrograms(io::ReadOptions options) {
  options.programs = true;
  return options;
}

}  // namespace

void DeclareLanguage(flags::Flags& flags, std::string& language) {
  flags.Add({"--language", "NAME",
             "With --unit code, read every file as one of " + analysis::code::LanguageNames() +
                 " (default: by the file's name)"},
            [&language](const std::string& name) {
              language = name;
              return plagiarism::programs::ParseLanguage(name).status();
            });
}

bool IsUnitOfPrograms(v1::Unit unit) {
  const analysis::Analyzer* analyzer = analysis::FindAnalyzer(unit);
  return analyzer != nullptr && analyzer->traits().programs;
}

ProgramInputs::ProgramInputs(std::vector<std::string> paths, const io::ReadOptions& options,
                             plagiarism::programs::ProgramFilter& filter,
                             const std::vector<std::string>& reported,
                             std::function<void(io::Document&)> admitted)
    : paths_(std::move(paths)),
      names_(NamesOfInputs(paths_)),
      filter_(filter),
      inputs_(ListFiles(), ForPrograms(options), reported) {
  inputs_.Screen([this, admitted = std::move(admitted)](io::Document& document) {
    if (!Admits(document)) return false;
    if (admitted) admitted(document);
    return true;
  });
  inputs_.Excuse([this](const std::string& message) {
    const auto [name, cause] = plagiarism::report::SplitComplaint(message);
    if (paths_.size() == 1 && names_.contains(name)) return false;
    return filter_.Excuses(name, StartBelowInput(name), cause);
  });
}

size_t ProgramInputs::StartBelowInput(std::string_view path) const {
  if (names_.contains(path)) return path.size();
  for (size_t slash = path.rfind('/'); slash != std::string_view::npos && slash > 0;
       slash = path.rfind('/', slash - 1)) {
    if (names_.contains(path.substr(0, slash))) return slash + 1;
  }
  return path.size();
}

// What its path rules out is never opened: a folder of libraries can outweigh the whole class.
std::vector<std::string> ProgramInputs::ListFiles() {
  std::vector<std::string> files;
  io::stream::FileWalker walker(paths_);
  while (const auto file = walker.Next()) {
    // The reader reports it when it walks the inputs itself, and Admits then does the rest.
    if (!file->ok()) return paths_;
    const std::string name = base::EscapeBadBytes((*file)->path);
    if (filter_.AdmitsPath(name, StartBelowInput(name))) files.push_back((*file)->path);
  }
  return files;
}

bool ProgramInputs::Admits(const io::Document& document) {
  const std::string& path = document.origin;
  if (!filter_.AdmitsPath(path, StartBelowInput(path))) return false;
  const bool chosen = IsRecord(document) || (paths_.size() == 1 && names_.contains(path));
  if (!chosen && !filter_.AdmitsText(path, document.text)) return false;
  if (document.text.size() <= plagiarism::programs::kMaxProgramBytes) return true;
  inputs_.Skip(path, plagiarism::programs::TooLargeForAProgram());
  return false;
}

void ListPassedOver(const std::vector<std::string>& lines, bool all) {
  constexpr size_t kShown = 20;
  const size_t shown = all ? lines.size() : std::min(lines.size(), kShown);
  for (size_t i = 0; i < shown; ++i) output::Complain("passed over " + lines[i]);
  if (shown == lines.size()) return;
  output::Complain(absl::StrCat("passed over ", output::FormatCount(lines.size() - shown),
                                " more; --full and the report list all"));
}

}  // namespace reprise::cli
