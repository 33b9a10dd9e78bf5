#include "index/sketch/passage_prints.h"

#include "index/sketch/winnow.h"

namespace reprise {

PassagePrinter::PassagePrinter(uint64_t seed, const Shingler& shingler)
    : PassagePrinter({seed, KeyUse::kPassage}, shingler) {}

PassagePrinter::PassagePrinter(KeyStream keys, const Shingler& shingler)
    : terms_(shingler), rank_(keys) {}

void PassagePrinter::Print(std::string_view text, const ShingledText& shingled,
                           PassagePrints& prints) const {
  terms_.Find(text, shingled, prints.terms);
  const Buffer<uint64_t>& terms = prints.terms.hashes;
  prints.all.resize(terms.size() < kTermsPerPrint ? 0 : terms.size() - kTermsPerPrint + 1);
  // Term hashes are linear in their bytes, so they are squared to keep "abc xyz" from "xbc ayz".
  // The sum does not depend on the order of the terms.
  uint64_t older = 0;
  uint64_t old = 0;
  for (size_t i = 0; i < terms.size(); ++i) {
    const uint64_t square = Narrow(Uint128{terms[i]} * terms[i]);
    if (i >= 2) prints.all[i - 2] = Reduce(older + old + square);
    older = old;
    old = square;
  }
}

void PassagePrinter::Choose(PassagePrints& prints) const {
  prints.ranks.resize(prints.all.size());
  for (size_t i = 0; i < prints.all.size(); ++i) {
    prints.ranks[i] = rank_(static_cast<uint32_t>(prints.all[i]));
  }
  Winnow(prints.ranks, kWindow, prints.chosen);
}

}  // namespace reprise
