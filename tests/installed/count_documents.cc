// Prints the number of documents in the default collection of the server at argv[1].

#include <reprise/client.h>

#include <iostream>

int main(int argc, char** argv) {
  if (argc != 2) return 2;
  const auto backend = reprise::Connect({.server = argv[1]});
  const auto stats = backend.ok()
                         ? (*backend)->Ask<reprise::v1::Stats>(reprise::v1::GetStatsRequest())
                         : backend.status();
  if (!stats.ok()) {
    std::cerr << stats.status() << "\n";
    return 1;
  }
  std::cout << stats->documents() << "\n";
}
