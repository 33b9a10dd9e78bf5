#include "index/store/postgres/pages.h"

#include <algorithm>
#include <optional>

#include "index/store/postgres/checksum.h"

namespace reprise::store::postgres {
namespace {

class StoredPages final : public PageSource {
 public:
  StoredPages(Database& database, libpq::Session& session, const stored::Segment& segment)
      : database_(database), session_(session), segment_(segment) {}

  absl::Status Next(base::Buffer<PackedPosting>& postings) override {
    constexpr uint64_t kPagesAtOnce = 1024;
    postings.clear();
    for (; postings.empty() && page_ < uint64_t{1} << segment_.page_bits(); ++page_) {
      const uint64_t key = PageKey(segment_.number(), page_);
      if (page_ % kPagesAtOnce == 0) {
        ASSIGN_OR_RETURN(
            libpq::Rows rows,
            session_.Run({"SELECT key, slice, page FROM reprise.pages WHERE key >= $1 AND key < $2",
                          {key, key + kPagesAtOnce}}));
        slices_.emplace(database_, std::move(rows));
      }
      RETURN_IF_ERROR(Decode(key, postings));
    }
    return absl::OkStatus();
  }

  void Conclude(const absl::Status& status) const override {
    database_.NoteDamage(segment_.number(), status).IgnoreError();
  }

 private:
  absl::Status Decode(uint64_t key, base::Buffer<PackedPosting>& postings) {
    ASSIGN_OR_RETURN(const std::string_view bytes, slices_->Get(key, 0));
    const std::optional<Head> head = Head::Parse(bytes);
    if (!head.has_value()) return MalformedPage();
    if (head->packed().empty()) return absl::OkStatus();
    if (!DecodePage(head->packed(), segment_, page_, postings)) return MalformedPage();
    for (uint32_t slice = 1; slice <= head->last_slice(); ++slice) {
      ASSIGN_OR_RETURN(const std::string_view packed, slices_->Get(key, slice));
      if (!DecodePage(packed, segment_, page_, later_)) return MalformedPage();
      const auto middle = postings.insert(postings.end(), later_.begin(), later_.end());
      std::ranges::inplace_merge(postings, middle, {}, [](const PackedPosting& posting) {
        return posting.posting_key.key();
      });
    }
    return absl::OkStatus();
  }

  Database& database_;
  libpq::Session& session_;
  const stored::Segment& segment_;
  uint64_t page_ = 0;
  std::optional<FetchedSlices> slices_;
  base::Buffer<PackedPosting> later_;
};

}  // namespace

FetchedSlices::FetchedSlices(Database& database, libpq::Rows rows)
    : database_(database), rows_(std::move(rows)), by_place_(rows_.size()) {
  for (const libpq::Rows::Row& row : rows_)
    by_place_[SlicePlace(row.Number(0), row.Number(1))] = row.Bytes(2);
}

absl::StatusOr<std::string_view> FetchedSlices::Get(uint64_t page_key, uint32_t slice) const {
  const uint64_t segment = page_key >> 32;
  const auto found = by_place_.find(SlicePlace(page_key, slice));
  if (found == by_place_.end())
    return database_.NoteDamage(segment,
                                database_.Missing("a page of postings", SegmentInUse(segment)));
  const std::optional<std::string_view> bytes = WithoutChecksum(found->first, found->second);
  if (!bytes.has_value())
    return database_.NoteDamage(segment, Damaged("a page of postings fails its checksum"));
  return *bytes;
}

SegmentCursor ReadSegment(Database& database, libpq::Session& session,
                          const stored::Segment& segment) {
  return {segment, std::make_unique<StoredPages>(database, session, segment)};
}

}  // namespace reprise::store::postgres
