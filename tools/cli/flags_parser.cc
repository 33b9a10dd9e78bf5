// The only file that knows CLI11.

#include <CLI/App.hpp>
#include <CLI/Config.hpp>
#include <CLI/Formatter.hpp>
#include <cstdlib>

#include "absl/strings/ascii.h"
#include "absl/strings/str_replace.h"
#include "tools/cli/flags.h"

namespace reprise {
namespace {

const char* FromEnvironment(const std::string& flag) {
  return std::getenv(
      ("REPRISE_" + absl::AsciiStrToUpper(absl::StrReplaceAll(flag.substr(2), {{"-", "_"}})))
          .c_str());
}

CLI::Option* DeclareToParser(CLI::App& app, const Flag& flag) {
  if (!flag.is_positional() && flag.value_name.empty()) return app.add_flag(flag.name);
  CLI::Option* option = app.add_option(flag.name);
  if (flag.many) return option->expected(1, -1)->allow_extra_args()->take_all();
  return flag.is_positional() ? option : option->take_all();
}

}  // namespace

absl::Status ParseFlags(const Flags& flags, std::vector<std::string> arguments) {
  CLI::App app;
  app.set_help_flag();
  std::vector<CLI::Option*> options;
  for (const Flag& flag : flags.all()) options.push_back(DeclareToParser(app, flag));
  std::ranges::reverse(arguments);  // CLI11 takes them from the back.
  if (flags.configurable()) {
    const char* file = FromEnvironment("--config");
    app.set_config("--config", file == nullptr ? "" : file, "", file != nullptr);
    app.allow_config_extras(CLI::config_extras_mode::error);
    // As leading arguments these yield to real ones, and come before the file.
    for (const Flag& flag : flags.all()) {
      const char* value = FromEnvironment(flag.name);
      if (value != nullptr && *value != '\0') arguments.push_back(flag.name + "=" + value);
    }
  }
  try {
    app.parse(arguments);
  } catch (const CLI::Error& error) {
    return absl::InvalidArgumentError(error.what());
  }

  for (size_t i = 0; i < options.size(); ++i) {
    const Flag& flag = flags.all()[i];
    if (flag.required && options[i]->results().empty())
      return absl::InvalidArgumentError(flag.name + " is missing");
    for (const std::string& value : options[i]->results())
      RETURN_IF_ERROR(At(flag.name, flag.set(value)));
  }
  return absl::OkStatus();
}

}  // namespace reprise
