package mcx.gms.deploy;

import java.io.Closeable;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.sql.SQLException;
import mcx.gms.config.InvalidSettings;
import mcx.gms.server.Refusal;
import picocli.CommandLine;
import picocli.CommandLine.Command;

/** The entry point. */
@Command(
        name = "gms",
        description = "An MCPTT group management server.",
        subcommands = {
            RunCommand.class,
            InstallCommand.class,
            TokenCommand.class,
            OperatorCommand.class,
            ImportCommand.class,
            ExportCommand.class,
            CheckCommand.class,
            BenchCommand.class
        })
public final class Gms {

    @CommandLine.Option(
            names = {"-h", "--help"},
            usageHelp = true,
            scope = CommandLine.ScopeType.INHERIT,
            description = "Show this help.")
    boolean help;

    public static void main(String[] arguments) {
        LocaleEncoding.objectionTo(arguments).ifPresent(objection -> {
            System.err.println("gms: " + objection);
            System.exit(CommandLine.ExitCode.USAGE);
        });
        System.exit(new CommandLine(new Gms())
                .setCaseInsensitiveEnumValuesAllowed(true)
                .setExecutionExceptionHandler(Gms::report)
                .execute(arguments));
    }

    /** Also after Ctrl-C or SIGTERM. */
    static void closeAtExit(Closeable resource) {
        Runtime.getRuntime().addShutdownHook(new Thread(() -> {
            try {
                resource.close();
            } catch (IOException e) {
                System.err.println("gms: " + e);
            }
        }));
    }

    private static int report(Exception failure, CommandLine command, CommandLine.ParseResult parsed) throws Exception {
        if (failure instanceof Failure || failure instanceof InvalidSettings || failure instanceof Refusal) {
            String.valueOf(failure.getMessage())
                    .lines()
                    .forEach(line -> command.getErr().println("gms: " + line));
        } else if (failure instanceof IOException
                || failure instanceof UncheckedIOException
                || failure instanceof SQLException) {
            command.getErr().println("gms: " + failure);
        } else {
            throw failure;
        }
        return 1;
    }
}
