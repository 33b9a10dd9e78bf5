#include "services/local_backend.h"

#include <optional>

#include "index/base/pipeline.h"
#include "services/handlers.h"
#include "services/service.h"

namespace reprise {
namespace {

class LocalBackend : public Backend {
 public:
  LocalBackend(std::unique_ptr<Index> index, int threads)
      : service_(std::move(index), {}), threads_(threads) {}

  // Postings that are not spilled are worked out again at the next open, so a failure costs
  // nothing.
  ~LocalBackend() override { Flush().IgnoreError(); }

  absl::Status Call(const google::protobuf::Message& request,
                    google::protobuf::Message& response) override {
    return service_.Call({}, request, response);
  }

  absl::Status PutAll(const Batches& batches) override {
    RETURN_IF_ERROR(Load(batches));
    return Flush();
  }

 private:
  absl::Status Load(const Batches& batches) {
    struct Item {
      v1::PutDocumentsRequest request;
      std::optional<Context> context;
      handlers::PreparedBatch batch;
    };
    // All batches share one catalog: asking again could start a recovery that waits for them.
    Context shared(service_.index(), service_.options().handlers, *Anyone(), {});
    RETURN_IF_ERROR(shared.ForWriting().status());
    // One thread is often waiting for the disk, so by default there is one more than there are
    // cores.
    return RunPipeline<Item>(
        threads_ > 0 ? threads_ : ThreadCount(0) + 1,
        {.read =
             [&](Item& item) {
               item.request.Clear();
               return batches.next(item.request);
             },
         .work = [&](Item& item) -> absl::Status {
           ASSIGN_OR_RETURN(item.batch,
                            handlers::PrepareBatch(item.context.emplace(shared), item.request));
           return absl::OkStatus();
         },
         .write =
             [&](Item& item) {
               RETURN_IF_ERROR(item.batch.Commit());
               batches.done(item.request, item.batch.response);
               return absl::OkStatus();
             }});
  }

  absl::Status Flush() {
    if (service_.index() == nullptr) return absl::OkStatus();
    ASSIGN_OR_RETURN(const std::shared_ptr<Catalog> catalog, service_.index()->ForReading());
    return catalog->Flush(/*settle=*/true);
  }

  Service service_;
  const int threads_;
};

}  // namespace

std::unique_ptr<Backend> MakeLocalBackend(std::unique_ptr<Index> index, int threads) {
  return std::make_unique<LocalBackend>(std::move(index), threads);
}

}  // namespace reprise
