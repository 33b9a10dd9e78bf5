#include "services/local_backend.h"

#include "services/service.h"

namespace reprise::services {
namespace {

class LocalBackend : public Backend {
 public:
  LocalBackend(std::unique_ptr<engine::Index> index, int threads)
      : service_(std::move(index), {.handlers = {.threads = threads}}), threads_(threads) {}

  // Postings that are not flushed are computed again at the next open, so a failure loses nothing.
  ~LocalBackend() override { service_.Flush(/*wait_for_compaction=*/true).IgnoreError(); }

  absl::Status Call(const google::protobuf::Message& request,
                    google::protobuf::Message& response) override {
    return service_.Call({}, request, response);
  }

  absl::Status PutAll(const Batches& batches) override {
    RETURN_IF_ERROR(service_.Load({}, threads_, batches));
    return service_.Flush(/*wait_for_compaction=*/true);
  }

 private:
  Service service_;
  const int threads_;
};

}  // namespace

std::unique_ptr<Backend> MakeLocalBackend(std::unique_ptr<engine::Index> index, int threads) {
  return std::make_unique<LocalBackend>(std::move(index), threads);
}

}  // namespace reprise::services
