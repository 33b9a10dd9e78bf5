#ifndef REPRISE_INDEX_PLAGIARISM_REVIEW_SUBMISSION_H_
#define REPRISE_INDEX_PLAGIARISM_REVIEW_SUBMISSION_H_

#include <cstdint>
#include <memory>
#include <vector>

#include "index/align/aligner.h"
#include "index/plagiarism/inspection/offsets.h"
#include "index/plagiarism/review/scoring.h"
#include "reprise/v1/plagiarism.pb.h"

namespace reprise::plagiarism::review {

// The document under review, and all that can be said of it without a source.
class Submission {
 public:
  // `document` has its text, not a file, and outlives this. With `detail`, quotations and the
  // bibliography are looked for even if they are not excluded.
  Submission(const align::Aligner& aligner, const v1::Document& document,
             const v1::Exclusions& exclusions, bool detail);

  // For EXCLUSION_REASON_TEMPLATE and EXCLUSION_REASON_COMMON.
  void Exclude(analysis::WordRange words, v1::ExclusionReason reason);

  // Sets `query`, `words`, `excluded_ranges`, `flags`, the fields on OCR and, if it was asked for,
  // `detail`.
  void Describe(v1::CheckPlagiarismResponse& response) const;

  const v1::Document& document() const { return document_; }
  const align::AlignText& text() const { return text_; }
  const analysis::Words& words() const { return text_.words; }
  const inspection::CodePointIndex& code_points() const { return code_points_; }
  const WordReasons& reasons() const { return reasons_; }

 private:
  void Exclude(const std::vector<base::ByteRange>& ranges, v1::ExclusionReason reason);
  void DescribeFlags(v1::CheckPlagiarismResponse& response) const;
  void DescribeDetail(v1::Detail& detail) const;

  const v1::Document& document_;

  const bool detail_;
  align::AlignText text_;
  inspection::CodePointIndex code_points_;
  WordReasons reasons_;
  std::vector<base::ByteRange> hidden_;
  std::vector<base::ByteRange> quotations_;
  std::vector<base::ByteRange> bibliography_;
  std::vector<std::pair<base::ByteRange, v1::ExclusionReason>> excluded_;
};

}  // namespace reprise::plagiarism::review

#endif  // REPRISE_INDEX_PLAGIARISM_REVIEW_SUBMISSION_H_
