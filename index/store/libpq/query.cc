#include "index/store/libpq/query.h"

#include <cstdlib>

#include "index/store/big_endian.h"
#include "index/store/libpq/library.h"

namespace reprise::store::libpq {
namespace {

// The numbers of PostgreSQL's built-in types, which never change.
constexpr unsigned kByteaType = 17;
constexpr unsigned kBigintType = 20;
constexpr unsigned kTextType = 25;
constexpr unsigned kByteaArrayType = 1001;
constexpr unsigned kBigintArrayType = 1016;

// One dimension, no NULL, the type of the elements, their count, and the first index. Each element
// follows behind its length.
std::string StartArray(unsigned element_type, size_t count, size_t element_bytes) {
  std::string array;
  array.reserve(20 + 4 * count + element_bytes);
  for (const uint64_t field : {size_t{1}, size_t{0}, size_t{element_type}, count, size_t{1}})
    array += BigEndian(field, 4);
  return array;
}

}  // namespace

Parameter::Parameter(const std::vector<uint64_t>& numbers)
    : Parameter(kBigintArrayType, StartArray(kBigintType, numbers.size(), 8 * numbers.size())) {
  for (const uint64_t number : numbers) bytes_.append(BigEndian(8, 4)).append(BigEndian(number, 8));
}

Parameter::Parameter(const std::vector<std::string_view>& bytes) : type_(kByteaArrayType) {
  size_t total = 0;
  for (const std::string_view element : bytes) total += element.size();
  bytes_ = StartArray(kByteaType, bytes.size(), total);
  for (const std::string_view element : bytes)
    bytes_.append(BigEndian(element.size(), 4)).append(element);
}

Parameter Parameter::Bigint(uint64_t number) { return {kBigintType, BigEndian(number, 8)}; }
Parameter Parameter::Bytes(std::string_view bytes) { return {kByteaType, std::string(bytes)}; }
Parameter Parameter::Text(std::string_view text) { return {kTextType, std::string(text)}; }

std::string_view Rows::Row::Bytes(int column) const {
  return {library().PQgetvalue(result_, row_, column),
          static_cast<size_t>(library().PQgetlength(result_, row_, column))};
}

uint64_t Rows::Row::Number(int column) const { return FromBigEndian(Bytes(column)); }

Rows::Rows(pg_result* result) : result_(result, library().PQclear) {}

size_t Rows::size() const { return library().PQntuples(result_.get()); }

std::vector<uint64_t> Rows::Numbers(int column) const {
  std::vector<uint64_t> numbers;
  numbers.reserve(size());
  for (const Row& row : *this) numbers.push_back(row.Number(column));
  return numbers;
}

uint64_t Rows::affected() const {
  return std::strtoull(library().PQcmdTuples(result_.get()), nullptr, 10);
}

}  // namespace reprise::store::libpq
