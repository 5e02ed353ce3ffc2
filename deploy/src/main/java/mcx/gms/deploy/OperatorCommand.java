package mcx.gms.deploy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.concurrent.Callable;
import mcx.gms.identity.AgencyName;
import mcx.gms.operator.Account;
import mcx.gms.operator.Operator;
import mcx.gms.operator.OperatorFiles;
import mcx.gms.operator.Password;
import mcx.gms.operator.Role;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** {@code gms operator}. */
@Command(
        name = "operator",
        description = {
            "Add an operator of the console, or give one a new password, and print it.",
            "Without --database, --agency or --server-wide, the operator is a file of this node, and no server is needed."
        })
final class OperatorCommand implements Callable<Integer> {
    @Spec
    CommandLine.Model.CommandSpec spec = CommandLine.Model.CommandSpec.create();

    @Mixin
    AdminApi api = new AdminApi();

    @Option(
            names = "--base-dir",
            paramLabel = "DIR",
            description = "After gms install, the server's base directory: WILDFLY_HOME/standalone.")
    Optional<Path> base = Optional.empty();

    @Option(
            names = "--role",
            paramLabel = "ROLE",
            description = "viewer, dispatcher or admin (default: as before; viewer for a new one).")
    Optional<Role> role = Optional.empty();

    @Option(
            names = "--database",
            description = "The operator is in the database, for all nodes. A new role or agency keeps the password.")
    boolean database;

    @Option(
            names = "--agency",
            paramLabel = "AGENCY",
            description = "Confine the operator to this agency (default: as before; none for a new one).")
    Optional<String> agency = Optional.empty();

    @Option(names = "--server-wide", description = "Confine the operator to no agency.")
    boolean serverWide;

    @Option(names = "--remove", description = "Remove the operator instead.")
    boolean remove;

    @Option(names = "--list", description = "List the operators instead.")
    boolean list;

    @Parameters(paramLabel = "NAME", arity = "0..1")
    Optional<String> name = Optional.empty();

    @Override
    public Integer call() throws IOException {
        boolean moves = agency.isPresent() || serverWide;
        checkUsage(moves);
        // gms install keeps below the base directory what gms run keeps in the data directory.
        Path kept = base.filter(given -> !Files.exists(api.data.resolve("lock")))
                .map(given -> given.resolve("gms"))
                .orElse(api.data.resolve(""))
                .resolve(Operators.FIRST_PASSWORD);
        api.passwordFile = api.passwordFile.or(() -> Optional.of(kept));
        if (list) {
            list();
        } else if (database || moves) {
            changeInDatabase(Operator.requireName(name.orElseThrow()), moves);
        } else {
            changeFile(name.orElseThrow(), kept);
        }
        return 0;
    }

    private void checkUsage(boolean moves) {
        if (list) {
            refuseIf(
                    name.isPresent() || remove || moves || role.isPresent(),
                    "--list takes no NAME and changes nothing");
            return;
        }
        refuseIf(name.isEmpty(), "Missing required parameter: 'NAME'");
        refuseIf(agency.isPresent() && serverWide, "Give either --agency or --server-wide");
        refuseIf(remove && moves, "--remove takes no agency. Give --database");
        refuseIf(
                !database && !moves && api.isAddressed(),
                "A file is changed without a server. For an operator in the database, give --database");
    }

    private void refuseIf(boolean wrong, String cause) {
        if (wrong) {
            throw new CommandLine.ParameterException(spec.commandLine(), cause);
        }
    }

    /** This node's files can be listed while no server runs. */
    private void list() throws IOException {
        try {
            print(new StoredOperators(api).list());
        } catch (Failure failure) {
            if (api.url.isEmpty()) {
                print(new OperatorFiles(configuration()).all());
            }
            throw new Failure("The operators in the database are not listed. " + failure.getMessage());
        }
    }

    private static void print(List<Account> accounts) {
        int width =
                accounts.stream().mapToInt(each -> each.name().length()).max().orElse(1);
        for (Account account : accounts) {
            System.out.printf(
                    "%s  %-10s  %-8s  %s%n",
                    account.name() + " ".repeat(width - account.name().length()),
                    account.operator().role().title(),
                    account.source().name().toLowerCase(Locale.ROOT),
                    account.operator().agency().map(AgencyName::value).orElse("(server-wide)"));
        }
    }

    private void changeInDatabase(String operator, boolean moves) throws IOException {
        StoredOperators operators = new StoredOperators(api);
        if (remove) {
            operators.remove(operator);
            return;
        }
        Optional<AgencyName> named = agency.map(AgencyName::new);
        Optional<Operator> before = operators.find(operator);
        if (before.isPresent() && role.isEmpty() && !moves) {
            System.out.println(operators.renewPassword(operator));
            return;
        }
        operators
                .put(new Operator(
                        operator,
                        role.or(() -> before.map(Operator::role)).orElse(Role.VIEWER),
                        moves ? named : before.flatMap(Operator::agency)))
                .ifPresent(System.out::println);
    }

    private void changeFile(String operator, Path kept) throws IOException {
        if (!Files.isDirectory(configuration())) {
            throw new Failure("There is no " + configuration() + ". Name the server with --data or --base-dir");
        }
        Operators operators = new Operators(configuration());
        boolean isKept = operator.equals(Operators.FIRST) && Files.exists(kept);
        if (remove) {
            operators.remove(operator);
            if (isKept) {
                Files.delete(kept);
            }
            return;
        }
        Password password = Password.forFile();
        Role usual = operators.role(operator).orElse(operator.equals(Operators.FIRST) ? Role.ADMIN : Role.VIEWER);
        operators.set(operator, role.orElse(usual), password);
        if (isKept) {
            Files.writeString(kept, password.text() + "\n");
        }
        System.out.println(password.text());
    }

    private Path configuration() {
        return base.orElse(api.data.resolve("wildfly/standalone")).resolve("configuration");
    }
}
