// Values as JSON text.

#ifndef REPRISE_INDEX_TEXT_JSON_H_
#define REPRISE_INDEX_TEXT_JSON_H_

#include <string>
#include <string_view>

namespace reprise {

// Control characters, which could steer a terminal, are all escaped.
void AppendJsonString(std::string_view text, std::string& out);

// The shortest digits that read back as the finite `value`, always with a point or an exponent.
void AppendJsonNumber(double value, std::string& out);

}  // namespace reprise

#endif  // REPRISE_INDEX_TEXT_JSON_H_
