#include "index/search/phrase.h"

#include <algorithm>
#include <optional>

#include "absl/strings/numbers.h"
#include "absl/strings/str_split.h"
#include "index/analysis/word_terms.h"
#include "index/collection/limits.h"
#include "index/plagiarism/inspection/offsets.h"
#include "index/search/listing.h"

namespace reprise::search {
namespace {

constexpr size_t kPhrasePageBytes = size_t{2} << 20;
constexpr size_t kMostPhraseKeys = 48;

// A text's words, once as they stand and once with those joined that a line end has broken.
class PhraseText {
 public:
  void Read(const sketch::Shingler& shingler, std::string_view text) {
    shingler.analyzer().Tokenize(text, words_);
    analysis::HashWords(shingler.word_hash(), words_, plain_);
    joined_.clear();
    starts_.clear();
    if (!shingler.analyzer().traits().natural_words) return;
    for (size_t i = 0; i < words_.size(); ++i) {
      const bool broken = i + 1 < words_.size() &&
                          words_.bytes(i + 1).begin > words_.bytes(i).end + 1 &&
                          analysis::IsBrokenWord(text, words_, i);
      if (broken) return Join(shingler, text);
    }
  }

  const analysis::Words& words() const { return words_; }
  bool has_broken_words() const { return !starts_.empty(); }
  const base::Buffer<uint64_t>& hashes(bool joined) const {
    return joined && has_broken_words() ? joined_ : plain_;
  }
  // Of the words from `first` up to `end` among hashes(joined).
  base::ByteRange bytes(bool joined, uint32_t first, uint32_t end) const {
    return words_.bytes(joined && has_broken_words()
                            ? analysis::WordRange{starts_[first], starts_[end]}
                            : analysis::WordRange{first, end});
  }

 private:
  void Join(const sketch::Shingler& shingler, std::string_view text) {
    for (uint32_t i = 0; i < words_.size(); ++i) {
      starts_.push_back(i);
      joined_.push_back(plain_[i]);
      if (!analysis::IsBrokenWord(text, words_, i)) continue;
      std::string whole(words_.folded(i));
      while (analysis::IsBrokenWord(text, words_, i)) whole += words_.folded(++i);
      joined_.back() = shingler.word_hash().Hash(whole);
    }
    starts_.push_back(words_.size());
  }

  analysis::Words words_;
  base::Buffer<uint64_t> plain_;
  base::Buffer<uint64_t> joined_;  // Empty without a broken word, as is the next.
  std::vector<uint32_t> starts_;   // The first word of each of joined_, and the end.
};

// Finds a phrase by a rolling hash over the hashes of a text's words.
class PhraseMatcher {
 public:
  // `phrase` has a word.
  PhraseMatcher(const sketch::Shingler& shingler, uint64_t seed, const PhraseText& phrase)
      : shingler_(shingler), phrase_is_broken_(phrase.has_broken_words()) {
    hash::KeyStream keys(seed, hash::KeyUse::kPhrase);
    for (const bool joined : {false, true}) {
      const hash::Horner horner(keys, phrase.hashes(joined).size());
      forms_.push_back({joined, horner, horner.Hash(phrase.hashes(joined))});
    }
  }

  // In order, one for each start.
  std::vector<base::ByteRange> Find(std::string_view text) {
    text_.Read(shingler_, text);
    std::vector<base::ByteRange> found;
    for (const Form& form : forms_) {
      if (form.joined && !phrase_is_broken_ && !text_.has_broken_words()) break;
      form.horner.Roll(text_.hashes(form.joined), windows_);
      for (uint32_t i = 0; i < windows_.size(); ++i) {
        if (windows_[i] != form.hash) continue;
        found.push_back(text_.bytes(form.joined, i, i + form.horner.window()));
      }
    }
    std::ranges::stable_sort(found, {}, &base::ByteRange::begin);
    found.erase(std::ranges::unique(found, {}, &base::ByteRange::begin).begin(), found.end());
    return found;
  }

 private:
  struct Form {
    bool joined;
    hash::Horner horner;
    uint64_t hash;
  };

  const sketch::Shingler& shingler_;
  const bool phrase_is_broken_;
  std::vector<Form> forms_;
  PhraseText text_;
  base::Buffer<uint64_t> windows_;
};

// A bucket that holds every document with the phrase, as long as `words` are written as in it.
struct PhraseBucket {
  uint64_t key = 0;
  analysis::WordRange words;
};

// The one with the shortest list. Nothing if the phrase does not fill a window of fingerprints.
absl::StatusOr<std::optional<PhraseBucket>> RarestBucket(const collection::CollectionView& view,
                                                         std::string_view phrase) {
  const sketch::PassageFingerprinter& passages = view.fingerprinter.passage_fingerprinter();
  sketch::ShingledText text;
  sketch::PassageFingerprints fingerprints;
  view.fingerprinter.passage_shingler().Shingle(phrase, text);
  passages.Fingerprint(phrase, text, fingerprints);
  // In a script without spaces, the last terms depend on what follows the phrase.
  const analysis::Terms& terms = fingerprints.terms;
  for (size_t i = terms.size(); !fingerprints.all.empty(); fingerprints.all.pop_back()) {
    --i;
    if (terms.range(i).end < text.words.size() || terms.weights[i] == analysis::Terms::kFullWeight)
      break;
  }
  if (fingerprints.all.size() < sketch::PassageFingerprinter::kWindow) return std::nullopt;
  passages.Choose(fingerprints);

  std::vector<uint64_t> keys(std::min(kMostPhraseKeys, fingerprints.chosen.size()));
  for (size_t i = 0; i < keys.size(); ++i) {
    keys[i] = view.fingerprinter.BucketKey(fingerprints.all[fingerprints.chosen[i]]);
  }
  ASSIGN_OR_RETURN(const std::vector<store::PostingList> lists, view.postings->Lookup(keys, 0));
  const size_t rarest =
      std::ranges::min_element(lists, {}, &store::PostingList::length) - lists.begin();
  const size_t position = fingerprints.chosen[rarest];
  const size_t first = position - std::min(position, sketch::PassageFingerprinter::kWindow - 1);
  const size_t last =
      std::min(position + sketch::PassageFingerprinter::kGuaranteedTerms, terms.size()) - 1;
  return PhraseBucket{keys[rarest], {terms.words[first], terms.range(last).end}};
}

// The part of a phrase whose words, without symbols, stand in every document that has the phrase.
// Where symbols count, an outer word may go on in the document with a superscript, and is left out.
std::string IndexedPart(const collection::Fingerprinter& fingerprinter, const std::string& phrase) {
  if (!fingerprinter.shingler().options().keep_symbols) return phrase;
  analysis::Words words;
  fingerprinter.passage_shingler().analyzer().Tokenize(phrase, words);
  if (words.size() < 3) return "";
  const auto [begin, end] =
      words.bytes(analysis::WordRange{1, static_cast<uint32_t>(words.size() - 1)});
  return phrase.substr(begin, end - begin);
}

// The documents that may have the phrase, in order. Nothing if the index cannot tell.
absl::StatusOr<std::optional<std::vector<store::DocNumber>>> PhraseCandidates(
    const collection::CollectionView& view, const std::string& whole_phrase) {
  if (!view.settings().passages()) return std::nullopt;
  // A piece of a program need not have the terms that it has within the whole.
  if (view.fingerprinter.shingler().analyzer().traits().programs) return std::nullopt;
  const std::string phrase = IndexedPart(view.fingerprinter, whole_phrase);
  analysis::Words words;
  view.fingerprinter.passage_shingler().analyzer().Tokenize(phrase, words);
  ASSIGN_OR_RETURN(const std::optional<PhraseBucket> bucket, RarestBucket(view, phrase));
  if (!bucket.has_value()) return std::nullopt;
  std::vector<uint64_t> keys = {bucket->key};
  // Two words of the phrase are one term in a document that has "well-" at the end of a line and
  // "known" on the next. Each place where that would matter adds a bucket.
  const size_t end = view.fingerprinter.shingler().analyzer().traits().natural_words
                         ? std::min<size_t>(bucket->words.end + 1, words.size())
                         : 0;
  for (size_t i = std::max(1U, bucket->words.begin); i < end; ++i) {
    const size_t gap = analysis::GapBefore(phrase, words, i).size();
    if (gap == 0) continue;
    std::string variant = phrase;
    variant.replace(words.bytes(i - 1).end, gap,
                    analysis::IsBrokenWord(phrase, words, i - 1) ? " " : "-\n");
    ASSIGN_OR_RETURN(const std::optional<PhraseBucket> other, RarestBucket(view, variant));
    if (!other.has_value()) return std::nullopt;
    if (std::ranges::count(keys, other->key) == 0) keys.push_back(other->key);
  }

  ASSIGN_OR_RETURN(const std::vector<store::PostingList> lists,
                   view.postings->Lookup(keys, SIZE_MAX));
  std::vector<store::DocNumber> documents;
  for (const store::PostingList& list : lists) {
    for (const store::Posting& posting : list.postings) documents.push_back(posting.document);
  }
  std::ranges::sort(documents);
  documents.erase(std::ranges::unique(documents).begin(), documents.end());
  return documents;
}

// Where a page starts.
struct PhraseCursor {
  store::DocNumber document = 0;
  uint32_t byte = 0;
};

absl::StatusOr<PhraseCursor> DecodePhraseCursor(std::string_view list, const std::string& token) {
  PhraseCursor cursor;
  if (token.empty()) return cursor;
  ASSIGN_OR_RETURN(const std::string place, DecodePageToken(list, token));
  const std::pair<std::string, std::string> parts = absl::StrSplit(place, '@');
  if (absl::SimpleAtoi(parts.first, &cursor.document) &&
      absl::SimpleAtoi(parts.second, &cursor.byte)) {
    return cursor;
  }
  return absl::InvalidArgumentError("page_token is not one that FindPhrase gave out");
}

}  // namespace

absl::StatusOr<v1::FindPhraseResponse> FindPhrase(const collection::CollectionView& view,
                                                  const v1::FindPhraseRequest& request,
                                                  const base::Cancellation& cancellation) {
  if (request.phrase().size() > kMaxPhraseBytes) {
    return absl::InvalidArgumentError(absl::StrCat("the phrase has ", request.phrase().size(),
                                                   " bytes, and the limit is ", kMaxPhraseBytes));
  }
  const std::string list = absl::StrCat("FindPhrase ", view.name(), " ", request.phrase());
  ASSIGN_OR_RETURN(const PhraseCursor start, DecodePhraseCursor(list, request.page_token()));
  PhraseText phrase;
  phrase.Read(view.fingerprinter.shingler(), request.phrase());
  if (phrase.words().empty()) return absl::InvalidArgumentError("the phrase has no word");
  PhraseMatcher matcher(view.fingerprinter.shingler(), view.settings().seed(), phrase);

  v1::FindPhraseResponse response;
  const auto page_size = static_cast<int>(collection::PageSize(request.page_size()));
  size_t id_bytes = 0;
  const auto visit = [&](const store::StoredDocument& record) -> absl::StatusOr<bool> {
    RETURN_IF_ERROR(cancellation.Check());
    base::OffsetConverter converter(record.text);
    for (const base::ByteRange bytes : matcher.Find(record.text)) {
      if (record.number == start.document && bytes.begin < start.byte) continue;
      if (response.occurrences_size() == page_size || id_bytes >= kPhrasePageBytes) {
        response.set_next_page_token(
            EncodePageToken(list, absl::StrCat(record.number, "@", bytes.begin)));
        return false;
      }
      const base::CodePointRange range = converter.ToCodePoints(bytes);
      v1::Occurrence& occurrence = *response.add_occurrences();
      occurrence.set_id(record.header.id());
      occurrence.set_start(range.begin);
      occurrence.set_end(range.end);
      id_bytes += occurrence.id().size();
    }
    return true;
  };

  ASSIGN_OR_RETURN(const std::optional<std::vector<store::DocNumber>> candidates,
                   PhraseCandidates(view, request.phrase()));
  if (!candidates.has_value()) {
    RETURN_IF_ERROR(view.Scan(start.document, store::Parts::kHeaderAndText, visit));
    return response;
  }
  const auto first = std::ranges::lower_bound(*candidates, start.document);
  view.documents->ExpectReads([&] { return std::vector(first, candidates->end()); });
  store::StoredDocument record;
  for (auto next = first; next != candidates->end(); ++next) {
    ASSIGN_OR_RETURN(const bool live, view.Read(*next, store::Parts::kHeaderAndText, record));
    if (!live) continue;
    ASSIGN_OR_RETURN(const bool go_on, visit(record));
    if (!go_on) break;
  }
  return response;
}

}  // namespace reprise::search
