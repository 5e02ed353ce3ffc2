package mcx.gms.deploy;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.net.InetSocketAddress;
import java.net.URLEncoder;
import java.net.http.HttpRequest;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.Callable;
import java.util.stream.Stream;
import mcx.gms.auth.AccessToken;
import mcx.gms.config.GroupSettings;
import mcx.gms.config.Settings;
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
        List<McpttId> provisioned = new ArrayList<>();
        try {
            if (settings.auth().provisionedOnly() && tokenFile.isEmpty()) {
                for (McpttId user : tokens.keySet()) {
                    provision(user);
                    provisioned.add(user);
                }
            }
            walkThrough(settings, tokens, lost);
        } finally {
            provisioned.forEach(user -> send("DELETE", user, "profile"));
        }
        checkConsole(tokens.keySet().iterator().next());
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

    private void provision(McpttId user) {
        if (!hasPassword()) {
            throw new Failure("gms.auth.provisioned-only is on, and there is no " + Operators.FIRST_PASSWORD
                    + " to provision users with. Give a provisioned user's token with --token-file");
        }
        send("PUT", user, "profile");
    }

    private void walkThrough(Settings settings, Map<McpttId, String> tokens, McpttId lost) throws IOException {
        String root = "http://" + Ports.host(settings.http().bindAddress()) + ":" + ports.http()
                + settings.xcap().root().getRawPath();
        try (SipProbe sip =
                new SipProbe(new InetSocketAddress(Ports.host(settings.sip().bindAddress()), ports.sip()))) {
            Walkthrough walkthrough = new Walkthrough(settings, root, sip, tokens);
            walkthrough.run();
            if (maySuspend(lost)) {
                walkthrough.suspend(lost, this::send);
            } else {
                System.out.println("skipped a suspension: it takes " + Operators.FIRST_PASSWORD
                        + ", of an operator who may suspend");
            }
        }
    }

    /** Resuming a user who is not suspended changes nothing. */
    private boolean maySuspend(McpttId user) {
        if (!hasPassword()) {
            return false;
        }
        try {
            send("POST", user, "resume");
            return true;
        } catch (Failure failure) {
            if (String.valueOf(failure.getMessage()).startsWith("This needs the role")) {
                return false;
            }
            throw failure;
        }
    }

    private void send(String method, McpttId user, String path) {
        AdminApi api = api();
        try {
            api.send(api.request("users/" + URLEncoder.encode(user.uri(), UTF_8) + "/" + path)
                            .header("Content-Type", "application/json")
                            .method(method, HttpRequest.BodyPublishers.ofString(method.equals("PUT") ? "{}" : "")))
                    .close();
        } catch (IOException e) {
            throw new Failure("The admin API cannot be asked: " + e.getMessage());
        }
    }

    private boolean hasPassword() {
        return Files.exists(data.resolve(Operators.FIRST_PASSWORD));
    }

    private AdminApi api() {
        AdminApi api = new AdminApi();
        api.data = data;
        api.ports = ports;
        return api;
    }

    private void checkConsole(McpttId user) throws IOException {
        if (!hasPassword()) {
            System.out.println("skipped the admin API: there is no " + Operators.FIRST_PASSWORD);
            return;
        }
        AdminApi api = api();
        if (!api.json(api.request("audit?q=logged_off&user=" + URLEncoder.encode(user.uri(), UTF_8)))
                .toString()
                .contains("LOGGED_OFF")) {
            throw new Failure("The audit trail lacks the log-off of " + user);
        }
        System.out.println("ok      find the log-off in the audit trail, through the admin API");
    }
}
