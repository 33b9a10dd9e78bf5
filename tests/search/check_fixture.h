#ifndef REPRISE_TESTS_SEARCH_CHECK_FIXTURE_H_
#define REPRISE_TESTS_SEARCH_CHECK_FIXTURE_H_

#include <gtest/gtest.h>

#include <memory>
#include <string>

#include "index/collection/catalog.h"
#include "index/engine/index.h"
#include "tests/support/prose.h"
#include "tests/support/status.h"

namespace reprise::search {

// A collection in memory, for the tests of check and phrase.
class PassageIndexTest : public testing::Test {
 protected:
  PassageIndexTest() { Create({}); }

  void Create(v1::CollectionSettings settings) {
    settings.set_seed(11);
    const std::string name = absl::StrCat("c", catalog_->List()->size());
    test_support::Must(catalog_->Create(name, settings));
    collection_ = test_support::Must(catalog_->Find(name));
  }

  void Put(const std::string& id, const std::string& text, const std::string& author = "") {
    v1::Document document;
    document.set_id(id);
    document.set_text(text);
    (*document.mutable_metadata())["author"] = author;
    const v1::Document* const only = &document;
    std::vector<collection::PreparedDocument> drafts =
        test_support::Must(collection_->Prepare({&only, 1}, {}));
    ASSERT_OK(collection_->Commit(drafts));
  }

  test_support::Prose prose_{5};
  std::unique_ptr<collection::Catalog> catalog_ = test_support::Must(engine::NewScratchCatalog());
  std::shared_ptr<collection::Collection> collection_;
};

}  // namespace reprise::search

#endif  // REPRISE_TESTS_SEARCH_CHECK_FIXTURE_H_
