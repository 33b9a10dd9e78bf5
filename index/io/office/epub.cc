#include "index/io/office/epub.h"

#include <set>

#include "absl/strings/str_replace.h"
#include "index/base/ascii.h"
#include "index/base/quote.h"
#include "index/io/formats/html.h"
#include "index/io/office/common/parts.h"

namespace reprise::io::office {
namespace {

// Fonts are often encrypted in books that are otherwise open.
std::set<std::string> EncryptedParts(pugi::xml_node encryption) {
  std::set<std::string> names;
  for (const pugi::xml_node entry : encryption) {
    names.insert(
        ResolvePart("", Attribute(Descend(entry, {"CipherData", "CipherReference"}), "URI")));
  }
  return names;
}

// The value of an attribute in the text of a tag. A chapter need not be well-formed XML.
std::string_view AttributeInTag(std::string_view tag, std::string_view name) {
  const size_t at = tag.find(std::string(name) + "=");
  if (at == std::string_view::npos || at + name.size() + 2 > tag.size()) return {};
  std::string_view value = tag.substr(at + name.size() + 2);
  return base::TakeUntil(value, tag.substr(at + name.size() + 1, 1));
}

class BookReader {
 public:
  explicit BookReader(Package& package) : parts_(package, output_) {}

  absl::StatusOr<Extract> Read() && {
    const pugi::xml_node root =
        Descend(parts_.Root("meta-inf/container.xml"), {"rootfiles", "rootfile"});
    encrypted_ = EncryptedParts(parts_.Root("meta-inf/encryption.xml"));
    book_ = ResolvePart("", Attribute(root, "full-path"));
    if (!parts_.Has(book_)) output_.Fail(formats::MissingPart(book_));
    parts_.IsFirstUse(book_);
    const pugi::xml_node book = parts_.Root(book_);
    std::map<std::string_view, pugi::xml_node> items;
    for (const pugi::xml_node item : Child(book, "manifest")) {
      items[Attribute(item, "id")] = item;
      // Its words are the title's.
      if (base::Contains(Attribute(item, "properties"), "cover-image"))
        parts_.IsFirstUse(NameOf(item));
    }
    for (const pugi::xml_node meta : Child(book, "metadata")) {
      if (Attribute(meta, "name") == "cover")
        parts_.IsFirstUse(NameOf(items[Attribute(meta, "content")]));
    }
    for (const pugi::xml_node entry : Child(book, "spine")) {
      if (LocalName(entry) == "itemref") ReadItem(items[Attribute(entry, "idref")]);
    }
    // Notes are sometimes left out of the spine, and reached by their links.
    for (const pugi::xml_node item : Child(book, "manifest")) {
      const std::string name = NameOf(item);
      if (!linked_.contains(name) || !base::Contains(Attribute(item, "media-type"), "html"))
        continue;
      const Diversion appendix(output_, Place::kAppendix);
      ReadItem(item);
    }
    return std::move(output_).Finish();
  }

 private:
  std::string NameOf(pugi::xml_node item) const {
    return ResolvePart(book_, Attribute(item, "href"));
  }

  void ReadItem(pugi::xml_node item) {
    const std::string name = NameOf(item);
    if (item.empty() || base::Contains(Attribute(item, "properties"), "nav") ||
        !parts_.IsFirstUse(name))
      return;
    const std::string_view type = Attribute(item, "media-type");
    if (encrypted_.contains(name)) {
      output_.Fail(absl::InvalidArgumentError("encrypted (DRM); get a copy without protection"));
    } else if (!parts_.Has(name)) {
      output_.Remark(absl::StrCat("its chapter ", base::Quoted(name), " is missing"));
    } else if (base::Contains(type, "html")) {
      ReadChapter(name);
    } else if (type.starts_with("image/")) {
      output_.AddPicture(parts_.Bytes(name), 0, 0);
    } else {
      output_.text().AddAttachment(name, std::string(parts_.Bytes(name)));
    }
  }

  // Puts the book's style sheets in the place of their links. Pictures follow their chapter.
  void ReadChapter(const std::string& name) {
    const std::string page =
        formats::DecodeHtml(std::string(parts_.Bytes(name)), "", output_.text());
    std::string styled;
    std::vector<std::string> pictures;
    std::set<std::string> sheets;
    for (std::string_view rest = page; !rest.empty();) {
      const std::string_view piece = rest.substr(0, rest.find('<', 1));
      rest.remove_prefix(piece.size());
      const std::string_view tag = piece.substr(0, piece.find('>') + 1);
      const std::string_view kind = tag.substr(0, tag.find_first_of(base::kAsciiSpace));
      const std::string target =
          base::IsOneOf(kind, {"<a", "<img", "<image", "<link"})
              ? ResolvePart(name, AttributeInTag(tag, kind == "<img" ? "src" : "href"))
              : "";
      if (kind == "<a") linked_.insert(target);
      if ((kind == "<img" || kind == "<image") && parts_.Has(target)) pictures.push_back(target);
      const std::string_view sheet =
          kind == "<link" && AttributeInTag(tag, "rel") == "stylesheet" ? parts_.Bytes(target) : "";
      if (sheet.empty() || base::Contains(sheet, "</") ||
          !base::IsOneOf(AttributeInTag(tag, "media"), {"", "all", "screen"}) ||
          !sheets.insert(target).second) {
        styled += piece;
      } else {
        // What floats in a book is mostly a large first letter, which must stay in its word.
        const std::string rules = absl::StrReplaceAll(
            base::RepairUtf8(sheet), {{"float:", "ignored:"}, {"float :", "ignored:"}});
        absl::StrAppend(&styled, "<style>", rules, "</style>",
                        base::Absl(piece.substr(tag.size())));
      }
    }
    formats::AppendHtml(formats::CloseEmptyElements(styled), output_.text());
    for (const std::string& picture : pictures) {
      if (parts_.IsFirstUse(picture)) output_.AddPicture(parts_.Bytes(picture), 0, 0);
    }
  }

  Output output_;
  Parts parts_;
  std::string book_;  // The part that lists the others.
  std::set<std::string> encrypted_;
  std::set<std::string> linked_;
};

}  // namespace

absl::StatusOr<Extract> ExtractEpub(Package& package) { return BookReader(package).Read(); }

}  // namespace reprise::io::office
