// Faults of the host, of the output and of a user's own C++ cost no finished work.
#include "tests/engine/program_test.hpp"

namespace fairgrid {
namespace {

using HostFaults = ProgramTest;

const std::string echoing = R"(label = 'e'
command = ['sh', '-c', 'sleep 0.02; echo "{\"solution\": [0, 1]}"'])";

TEST_F(HostFaults, AMissingTmpdirLeavesTheRunsToDo) {
  write_job("n = 2\nm = 2\ncount = 4", {echoing});
  EXPECT_THAT(shell("TMPDIR=$PWD/none fairgrid run job.toml"), ends_saying(70, "under TMPDIR"));
  EXPECT_THAT(outcomes(), ::testing::IsEmpty());
  EXPECT_THAT(shell("fairgrid run job.toml"), ends_saying(0, "(4 ok)"));
}

TEST_F(HostFaults, ABrokenRankCannotDrainTheQueue) {
  write_job("n = 2\nm = 2\ncount = 30", {echoing});
  write_file("rank.sh", R"([ ${OMPI_COMM_WORLD_RANK:-$PMI_RANK} = $1 ] && export TMPDIR=$PWD/none
                           exec "$FAULTY" run job.toml -o $1.h5)");
  for (const int broken : {0, 1}) {
    EXPECT_THAT(shell(fmt::format("timeout 100 mpirun -n 2 sh rank.sh {}", broken)),
                ends(0, AllOf(HasSubstr("(30 ok)"), HasSubstr("gets no more runs"))));
  }
}

TEST_F(HostFaults, AnOutputIsReplacedWholeOrNotAtAll) {
  write_job(small_grid, {lpt});
  ASSERT_THAT(shell("fairgrid run job.toml; fairgrid generate machine-covering n=900 m=2 >in"),
              ends(0));
  for (const char* command :
       {"export results/job.h5", "report results/job.h5 --by instance,n,m,source",
        "solve machine-covering in --algorithm lpt"}) {
    EXPECT_THAT(shell(fmt::format(
                    "echo old >out.csv; (ulimit -f 1; fairgrid {} -o out.csv >/dev/null 2>&1); "
                    "echo $? $(cat out.csv) $(ls -A)",
                    command)),
                ends(0, "74 old in job.toml out.csv results\n"));
  }
}

TEST_F(HostFaults, ASymbolicLinkIsFollowed) {
  write_job(small_grid, {lpt});
  EXPECT_THAT(
      shell(
          "mkdir far; ln -s far/a.h5 a.h5; ln -s far/a.csv a.csv; fairgrid run job.toml -o a.h5 && "
          "fairgrid export a.h5 -o a.csv && test -L a.h5 -a -L a.csv -a -s far/a.h5 -a -s "
          "far/a.csv"),
      ends(0));
}

TEST_F(HostFaults, ACheckOrGeneratorThatHangsCostsItsRows) {
  write_file(
      "job.toml",
      "problem = 'hanging'\n[[instances]]\nin = ['generator', 'check', 'nothing']\n[[algorithms]]\n"
      "name = 'any'\nrepeats = 2\n[limits]\ncheck_time = '300ms'\ngenerate_time = '300ms'");
  EXPECT_THAT(shell("fairgrid run job.toml"),
              ends(1, AllOf(HasSubstr("(2 ok, 4 error)"), HasSubstr("limits.check_time"),
                            HasSubstr("limits.generate_time"))));
}

TEST_F(HostFaults, AReplacedBuiltInHasRowsOfItsOwn) {
  write_job("n = 9\nm = 2", {lpt});
  EXPECT_THAT(shell("fairgrid run job.toml; REPLACE_LPT=1 fairgrid plan job.toml"),
              ends_saying(0, "0 of 1 run done"));
  EXPECT_THAT(shell("\"$FAIRGRID\" plan job.toml"), ends_saying(0, "1 of 1 run done"));
}

TEST_F(HostFaults, AScriptThatCannotStartSaysWhy) {
  write_file("dos.sh", "#!/bin/sh\r\necho\r\n");
  write_file("odd", "#!/opt/no/python\n");
  for (const auto& [command, cause] :
       std::map<std::string, std::string>{{"'./dos.sh'", "CRLF"},
                                          {"'sh', '-c', './dos.sh 1'", "CRLF"},
                                          {"'./odd'", "interpreter /opt/no/python"}}) {
    write_job("n = 2\nm = 2", {"label = 'x'\ncommand = [" + command + "]"});
    EXPECT_THAT(shell("chmod +x dos.sh odd; fairgrid run job.toml"),
                ends(1, AllOf(HasSubstr(cause), Not(HasSubstr("No such file")))));
  }
}

TEST_F(HostFaults, AShellsVariableHoldsTheWholeValue) {
  write_job("n = 2\nm = 2", {R"(label = 'x'
k = 12
command = ['sh', '-c', '[ ${seed}-${k} = {seed}-12 ] && echo "{\"solution\": [0, 1]}"'])"});
  EXPECT_THAT(shell("fairgrid run job.toml"), ends_saying(0, "(1 ok)"));
}

TEST_F(HostFaults, AChildOfVforkSharesItsParentsMemory) {
  // Opening a FIFO holds the child of posix_spawn before its exec.
  write_file("spawn.py", R"(import os
held = b"x" * (150 << 20)
os.system("mkfifo fifo; (sleep 0.5; : >fifo) &")
os.posix_spawn("/bin/true", ["true"], {}, file_actions=[(os.POSIX_SPAWN_OPEN, 0, "fifo", os.O_RDONLY, 0)])
print('{"solution": [0, 1]}'))");
  write_job("n = 2\nm = 2", {"label = 'x'\ncommand = ['python3', 'spawn.py']"},
            "[limits]\nmemory = '250MiB'");
  EXPECT_THAT(shell("fairgrid run job.toml"), ends_saying(0, "(1 ok)"));
}

}  // namespace
}  // namespace fairgrid
