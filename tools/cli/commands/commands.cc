#include "tools/cli/commands/commands.h"

#include "tools/cli/command.h"

namespace reprise::cli::commands {

// Each is defined in the file of its command.
CommandInfo DescribeIndex();
CommandInfo DescribeSimilar();
CommandInfo DescribeCheck();
CommandInfo DescribeCompare();
CommandInfo DescribeFind();
CommandInfo DescribeDedup();
CommandInfo DescribeExtract();
CommandInfo DescribeGet();
CommandInfo DescribeList();
CommandInfo DescribeDelete();
CommandInfo DescribeStats();
CommandInfo DescribeCollections();
CommandInfo DescribeDrop();
CommandInfo DescribeExport();
CommandInfo DescribeReindex();
CommandInfo DescribeVerify();
CommandInfo DescribePurge();
CommandInfo DescribeBackup();
CommandInfo DescribeBackups();
CommandInfo DescribeRestore();
CommandInfo DescribeCopy();
CommandInfo DescribeServe();

std::vector<CommandInfo> AllCommands() {
  // clang-format off
  return {
      DescribeIndex(),
      DescribeSimilar(),
      DescribeCheck(),
      DescribeCompare(),
      DescribeFind(),
      DescribeDedup(),
      DescribeExtract(),
      DescribeGet(),
      DescribeList(),
      DescribeDelete(),
      DescribeStats(),
      DescribeCollections(),
      DescribeDrop(),
      DescribeExport(),
      DescribeReindex(),
      DescribeVerify(),
      DescribePurge(),
      DescribeBackup(),
      DescribeBackups(),
      DescribeRestore(),
      DescribeCopy(),
      DescribeServe(),
  };
  // clang-format on
}

}  // namespace reprise::cli::commands
