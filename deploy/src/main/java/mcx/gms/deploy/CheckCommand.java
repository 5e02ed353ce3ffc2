package mcx.gms.deploy;

import java.io.IOException;
import java.net.InetSocketAddress;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.Callable;
import java.util.stream.Stream;
import mcx.gms.auth.AccessToken;
import mcx.gms.config.GroupSettings;
import mcx.gms.config.Settings;
import mcx.gms.deploy.check.PowerOn;
import mcx.gms.deploy.check.SipProbe;
import mcx.gms.deploy.check.Walkthrough;
import mcx.gms.identity.McpttId;
import mcx.gms.server.Tokens;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** {@code gms check}. */
@Command(name = "check", description = "Drive the main flows against the running server, and clean up.")
final class CheckCommand implements Callable<Integer> {

    @Mixin
    DataDirectory data = new DataDirectory();

    @Mixin
    Ports ports = new Ports();

    @Option(
            names = "--token-file",
            paramLabel = "FILE",
            description = "A user's access token, for a server whose trial issuer is off.")
    Optional<Path> tokenFile = Optional.empty();

    @Override
    public Integer call() throws IOException {
        Settings settings = SettingsFiles.ofLastRun(data);
        if (tokenFile.isEmpty()
                && !Files.exists(data.resolve("trial-issuer.json"))
                && settings.auth().jwksUrl().isEmpty()) {
            throw new Failure("No server has run in " + data.resolve("") + ". Name its directory with --data");
        }
        McpttId lost = scratchUser(settings);
        Map<McpttId, String> tokens = new LinkedHashMap<>();
        if (tokenFile.isPresent()) {
            String token = Files.readString(tokenFile.get()).strip();
            tokens.put(AccessToken.parse(token).holder(), token);
        } else {
            TrialIssuer issuer = new TrialIssuer(data);
            Stream.of(scratchUser(settings), lost)
                    .forEach(user -> tokens.put(user, issuer.token(user, settings.auth())));
        }
        requireCreator(settings.groups(), tokens.keySet().iterator().next());
        try (CheckOperator operator = new CheckOperator(data, ports)) {
            if (tokenFile.isEmpty()) {
                tokens.keySet().forEach(user -> prepare(user, settings, operator));
            }
            walkThrough(settings, tokens, lost, operator);
            checkAudit(tokens.keySet().iterator().next(), operator);
        }
        System.out.println("All steps passed");
        return 0;
    }

    private static McpttId scratchUser(Settings settings) {
        return new McpttId(
                "sip:check-" + Tokens.next() + "@" + settings.groups().domains().get(0));
    }

    private static void requireCreator(GroupSettings groups, McpttId user) {
        if (!groups.mayCreate(user) && !groups.administrators().contains(user)) {
            throw new Failure("The check creates groups, which " + user
                    + " may not. Add that user to gms.groups.creators, or for the trial issuer's users sip:check-*@*");
        }
    }

    private static void prepare(McpttId scratchUser, Settings settings, CheckOperator operator) {
        if (settings.auth().provisionedOnly()) {
            operator.provision(scratchUser);
        }
        if (settings.keys().protectionRequired()) {
            operator.dropKeysAtClose(scratchUser);
        }
    }

    private void walkThrough(Settings settings, Map<McpttId, String> tokens, McpttId lost, CheckOperator operator)
            throws IOException {
        String root = "http://" + Ports.host(settings.http().bindAddress()) + ":" + ports.http()
                + settings.xcap().root().getRawPath();
        try (SipProbe sip =
                new SipProbe(new InetSocketAddress(Ports.host(settings.sip().bindAddress()), ports.sip()))) {
            new PowerOn(settings, root, sip, tokens, operator).run();
            Walkthrough walkthrough = new Walkthrough(settings, root, sip, tokens);
            walkthrough.run();
            if (operator.maySuspend(lost)) {
                walkthrough.suspend(lost, operator);
            } else {
                System.out.println("skipped a suspension: it takes " + Operators.FIRST_PASSWORD
                        + ", of an operator who may suspend");
            }
        }
    }

    private static void checkAudit(McpttId user, CheckOperator operator) throws IOException {
        if (!operator.hasPassword()) {
            System.out.println("skipped the admin API: there is no " + Operators.FIRST_PASSWORD);
        } else if (operator.seesLogOff(user)) {
            System.out.println("ok      find the log-off in the audit trail, through the admin API");
        } else {
            throw new Failure("The audit trail lacks the log-off of " + user);
        }
    }
}
