#include "index/io/sandbox/channel.h"

#include <poll.h>
#include <sys/socket.h>

#include <algorithm>
#include <cerrno>
#include <cstring>

#include "index/base/ascii.h"
#include "index/base/utf8.h"

namespace reprise::io::sandbox {
namespace {

struct PacketHeader {
  uint64_t kind;
  uint64_t number;
  uint64_t size;
};

bool SendBytes(int socket, const void* data, size_t size) {
  for (size_t done = 0; done < size;) {
    const ssize_t count =
        send(socket, static_cast<const char*>(data) + done, size - done, MSG_NOSIGNAL);
    if (count < 0 && errno != EINTR) return false;
    done += std::max<ssize_t>(count, 0);
  }
  return true;
}

bool ReceiveBytes(int socket, void* data, size_t size, const std::function<bool()>& keep_waiting) {
  for (size_t done = 0; done < size;) {
    pollfd wanted{.fd = socket, .events = POLLIN};
    if (keep_waiting && poll(&wanted, 1, 100) <= 0) {
      if (!keep_waiting()) return false;
      continue;
    }
    const ssize_t count = recv(socket, static_cast<char*>(data) + done, size - done, 0);
    if (count == 0 || (count < 0 && errno != EINTR)) return false;
    done += std::max<ssize_t>(count, 0);
  }
  return true;
}

// An encoded extract is its text followed by arrays, each of which ends in its length. They are
// appended and taken off at the end, so the text is never copied.
template <typename Array>
void PushArray(const Array& array, std::string& bytes) {
  const uint64_t count = array.size();
  if (count > 0) {
    bytes.append(reinterpret_cast<const char*>(array.data()), count * sizeof(array[0]));
  }
  bytes.append(reinterpret_cast<const char*>(&count), sizeof(count));
}

template <typename Array>
bool PopArray(std::string& bytes, Array& array) {
  uint64_t count = 0;
  const auto pop = [&](void* out, size_t size) {
    if (size > 0) std::memcpy(out, bytes.data() + bytes.size() - size, size);
    bytes.resize(bytes.size() - size);
  };
  if (bytes.size() < sizeof(count)) return false;
  pop(&count, sizeof(count));
  if (count > bytes.size() / sizeof(array[0])) return false;
  array.resize(count);
  pop(array.data(), count * sizeof(array[0]));
  return true;
}

// The last to be pushed is the first to be popped, so lists are pushed from their ends.
void PushTables(const std::vector<formats::Table>& tables, std::string& bytes) {
  for (auto table = tables.rbegin(); table != tables.rend(); ++table) {
    std::vector<uint32_t> shape;  // For each row its number, its width and the size of each cell.
    std::string cells;
    for (const formats::Table::Row& row : table->rows) {
      shape.insert(shape.end(), {row.number, static_cast<uint32_t>(row.cells.size())});
      for (const std::string& cell : row.cells) {
        shape.push_back(cell.size());
        cells += cell;
      }
    }
    PushArray(shape, bytes);
    PushArray(cells, bytes);
    PushArray(table->name, bytes);
  }
  PushArray(std::vector<uint64_t>{tables.size()}, bytes);
}

bool PopTable(std::string& bytes, formats::Table& table) {
  std::vector<uint32_t> shape;
  std::string cells;
  if (!PopArray(bytes, table.name) || !PopArray(bytes, cells) || !PopArray(bytes, shape) ||
      !base::IsValidUtf8(table.name)) {
    return false;
  }
  std::string_view rest = cells;
  for (size_t at = 0; at < shape.size();) {
    if (shape.size() - at < 2 || shape[at + 1] > shape.size() - at - 2) return false;
    formats::Table::Row& row = table.rows.emplace_back();
    row.number = shape[at++];
    row.cells.resize(shape[at++]);
    for (std::string& cell : row.cells) {
      cell = rest.substr(0, shape[at++]);
      rest.remove_prefix(cell.size());
      if (!base::IsValidUtf8(cell)) return false;
    }
  }
  return true;
}

bool PopTables(std::string& bytes, std::vector<formats::Table>& tables) {
  std::vector<uint64_t> count;
  if (!PopArray(bytes, count) || count.size() != 1) return false;
  while (tables.size() < count[0]) {
    if (!PopTable(bytes, tables.emplace_back())) return false;
  }
  return true;
}

}  // namespace

bool SendPacket(int socket, const Packet& packet) {
  const PacketHeader header{static_cast<uint64_t>(packet.kind), packet.number, packet.bytes.size()};
  return SendBytes(socket, &header, sizeof(header)) &&
         SendBytes(socket, packet.bytes.data(), packet.bytes.size());
}

std::optional<Packet> ReceivePacket(int socket, const std::function<bool()>& keep_waiting) {
  PacketHeader header{};
  if (!ReceiveBytes(socket, &header, sizeof(header), keep_waiting) ||
      header.kind > static_cast<uint64_t>(PacketKind::kError) ||
      header.size > 2 * base::kMaxTextBytes) {
    return std::nullopt;
  }
  Packet packet{static_cast<PacketKind>(header.kind), header.number,
                std::string(header.size, '\0')};
  if (!ReceiveBytes(socket, packet.bytes.data(), header.size, keep_waiting)) return std::nullopt;
  return packet;
}

std::string EncodeExtract(formats::Extract extract) {
  std::string remarks;
  for (const std::string& remark : extract.remarks) remarks += remark + '\n';
  PushArray(extract.layout.page_starts, extract.text);
  PushArray(extract.layout.hidden, extract.text);
  PushArray(extract.layout.quotations, extract.text);
  PushArray(extract.layout.harmless, extract.text);
  PushArray(extract.layout.ocr, extract.text);
  PushArray(remarks, extract.text);
  PushTables(extract.tables, extract.text);
  return std::move(extract.text);
}

std::optional<formats::Extract> DecodeExtract(std::string bytes) {
  formats::Extract extract;
  Layout& layout = extract.layout;
  std::string remarks;
  if (!PopTables(bytes, extract.tables) || !PopArray(bytes, remarks) ||
      !PopArray(bytes, layout.ocr) || !PopArray(bytes, layout.harmless) ||
      !PopArray(bytes, layout.quotations) || !PopArray(bytes, layout.hidden) ||
      !PopArray(bytes, layout.page_starts) || !base::IsValidUtf8(remarks) ||
      !base::IsValidUtf8(bytes) || bytes.size() > base::kMaxTextBytes) {
    return std::nullopt;
  }
  const auto length = static_cast<uint32_t>(base::CountCodePoints(bytes));
  const auto fit = [length](const std::vector<uint32_t>& offsets) {
    return std::ranges::is_sorted(offsets) && (offsets.empty() || offsets.back() <= length);
  };
  if (!fit(layout.page_starts)) return std::nullopt;
  for (const auto* ranges : {&layout.hidden, &layout.quotations, &layout.harmless, &layout.ocr}) {
    std::vector<uint32_t> bounds;
    for (const auto [start, end] : *ranges) bounds.insert(bounds.end(), {start, end});
    if (!fit(bounds)) return std::nullopt;
  }
  for (std::string_view rest = remarks; !rest.empty();) {
    extract.remarks.emplace_back(base::TakeUntil(rest, "\n"));
  }
  extract.text = std::move(bytes);
  return extract;
}

}  // namespace reprise::io::sandbox
