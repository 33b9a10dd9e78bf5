// What goes to PostgreSQL, and what comes back.

#ifndef REPRISE_INDEX_STORE_LIBPQ_QUERY_H_
#define REPRISE_INDEX_STORE_LIBPQ_QUERY_H_

#include <concepts>
#include <cstdint>
#include <memory>
#include <span>
#include <string>
#include <string_view>
#include <vector>

struct pg_result;

namespace reprise::store::libpq {

// A value for $1, $2 and so on, in PostgreSQL's binary form.
class Parameter {
 public:
  // NOLINTBEGIN(google-explicit-constructor): a query lists its values plainly.
  template <std::integral Number>
  Parameter(Number number) : Parameter(Bigint(static_cast<uint64_t>(number))) {}  // bigint
  Parameter(const std::vector<uint64_t>& numbers);                                // bigint[]
  Parameter(const std::vector<std::string_view>& bytes);                          // bytea[]
  // NOLINTEND(google-explicit-constructor)
  static Parameter Bytes(std::string_view bytes);  // bytea
  static Parameter Text(std::string_view text);    // text, so valid UTF-8 without NUL

  unsigned type() const { return type_; }
  const std::string& bytes() const { return bytes_; }

 private:
  Parameter(unsigned type, std::string bytes) : type_(type), bytes_(std::move(bytes)) {}
  static Parameter Bigint(uint64_t number);

  unsigned type_;
  std::string bytes_;
};

// A statement that is fixed when the program is compiled, so that no data can get into it. Each
// connection prepares it once, and knows it by its address.
struct Sql {
  consteval Sql(const char* constant) : text(constant) {}  // NOLINT(google-explicit-constructor)

  const char* text;
};

struct Query {
  Sql sql;
  std::vector<Parameter> parameters;
};

// The result of one query.
class Rows {
 public:
  class Row {
   public:
    Row(const pg_result* result, int row) : result_(result), row_(row) {}

    std::string_view Bytes(int column) const;
    // Of an integer or boolean column. NULL is 0.
    uint64_t Number(int column) const;

    // A row is its own iterator.
    const Row& operator*() const { return *this; }
    void operator++() { ++row_; }
    bool operator==(const Row&) const = default;

   private:
    const pg_result* result_;
    int row_;
  };

  // Takes `result` over.
  explicit Rows(pg_result* result);

  size_t size() const;
  bool empty() const { return size() == 0; }
  Row front() const { return begin(); }
  Row begin() const { return {result_.get(), 0}; }
  Row end() const { return {result_.get(), static_cast<int>(size())}; }
  std::vector<uint64_t> Numbers(int column) const;

  // How many rows an INSERT, UPDATE or DELETE touched.
  uint64_t affected() const;

 private:
  std::shared_ptr<pg_result> result_;
};

}  // namespace reprise::store::libpq

#endif  // REPRISE_INDEX_STORE_LIBPQ_QUERY_H_
