package io.scopecast.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.scopecast.core.internal.Failures;
import io.scopecast.wire.Channels;
import java.io.OutputStream;
import java.io.PrintWriter;
import java.time.Duration;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.ParameterException;

/** The entry point. Results go to standard output, and all else to standard error. */
@Command(
    name = "scopecast",
    description = "Location queries answered with the region in which the answer stays true.",
    mixinStandardHelpOptions = true,
    scope = CommandLine.ScopeType.INHERIT,
    versionProvider = Main.Release.class,
    sortOptions = false,
    showDefaultValues = true,
    usageHelpAutoWidth = true,
    subcommands = {
      DemoCommand.class,
      ServeCommand.class,
      ImportCommand.class,
      FollowCommand.class,
      ExportCommand.class,
      LayersCommand.class,
      PutCommand.class,
      DeleteCommand.class,
      QueryCommand.class,
      WatchCommand.Group.class,
      EmulateCommand.class,
      SimulateCommand.Group.class,
      ReproduceCommand.class,
      ProveCommand.class
    })
public final class Main {
  private Main() {}

  public static void main(String[] args) {
    Channels.lookNamesUpOften();
    System.exit(run(writer(System.out), writer(System.err), args));
  }

  /** Runs a command, and returns 0 for success, 1 for failure or 2 for bad usage. */
  public static int run(PrintWriter out, PrintWriter err, String... args) {
    try {
      return execute(out, err, args);
    } catch (OutOfMemoryError e) {
      err.println(
          "scopecast: the heap is too small for this; give the command more, as with"
              + " JAVA_OPTS=-Xmx4g");
      return 1;
    }
  }

  private static int execute(PrintWriter out, PrintWriter err, String... args) {
    return new CommandLine(new Main())
        .setOut(out)
        .setErr(err)
        .setExpandAtFiles(false)
        .setCaseInsensitiveEnumValuesAllowed(true)
        .registerConverter(Duration.class, Durations::parse)
        .setParameterExceptionHandler((failure, given) -> badUsage(failure))
        .setExecutionExceptionHandler(
            (failure, command, parsed) -> {
              err.println("scopecast: " + Output.printable(Failures.of(failure).getMessage()));
              return 1;
            })
        .execute(args);
  }

  private static int badUsage(ParameterException failure) {
    CommandLine command = failure.getCommandLine();
    PrintWriter err = command.getErr();
    err.println("scopecast: " + ("" + failure.getMessage()).replaceFirst("^Error: ", ""));
    if (!command.getSubcommands().isEmpty()) {
      command.usage(err);
    } else {
      CommandLine.UnmatchedArgumentException.printSuggestions(failure, err);
      err.println("See '" + command.getCommandSpec().qualifiedName() + " --help'.");
    }
    return 2;
  }

  private static PrintWriter writer(OutputStream stream) {
    return new PrintWriter(stream, true, UTF_8);
  }

  /** Reads the version from the jar. */
  static final class Release implements CommandLine.IVersionProvider {
    @Override
    public String[] getVersion() {
      return new String[] {"scopecast " + Main.class.getPackage().getImplementationVersion()};
    }
  }
}
