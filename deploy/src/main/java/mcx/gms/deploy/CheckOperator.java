package mcx.gms.deploy;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.net.URLEncoder;
import java.net.http.HttpRequest;
import java.nio.file.Files;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Optional;
import java.util.function.Supplier;
import mcx.gms.deploy.check.Passwords;
import mcx.gms.deploy.check.UserActions;
import mcx.gms.identity.McpttId;

/** The first operator, as whom {@code gms check} prepares its own users. Closing it takes back what they were given. */
final class CheckOperator implements UserActions, Passwords, AutoCloseable {
    private final AdminApi api = new AdminApi();
    private final Deque<Runnable> undoing = new ArrayDeque<>();

    CheckOperator(DataDirectory data, Ports ports) {
        api.data = data;
        api.ports = ports;
    }

    boolean hasPassword() {
        return Files.exists(api.data.resolve(Operators.FIRST_PASSWORD));
    }

    void provision(McpttId user) {
        if (!hasPassword()) {
            throw new Failure("gms.auth.provisioned-only is on, and there is no " + Operators.FIRST_PASSWORD
                    + " to provision users with. Give a provisioned user's token with --token-file");
        }
        send("PUT", user, "profile");
        undoing.push(() -> send("DELETE", user, "profile"));
    }

    @Override
    public Optional<String> give(McpttId user) {
        Optional<String> password = ifAllowed(() -> {
            try {
                return String.valueOf(
                        api.json(request("POST", user, "password")).get("password"));
            } catch (IOException e) {
                throw unreachable(e);
            }
        });
        password.ifPresent(given -> undoing.push(() -> send("DELETE", user, "password")));
        return password;
    }

    /** Resuming a user who is not suspended changes nothing. */
    boolean maySuspend(McpttId user) {
        return ifAllowed(() -> {
                    send("POST", user, "resume");
                    return user;
                })
                .isPresent();
    }

    /** The server keeps the keys that a user has uploaded until that user is suspended. */
    void dropKeysAtClose(McpttId user) {
        undoing.push(() -> {
            if (maySuspend(user)) {
                send("POST", user, "suspend");
                send("POST", user, "resume");
            }
        });
    }

    boolean seesLogOff(McpttId user) throws IOException {
        return api.json(api.request("audit?q=logged_off&user=" + URLEncoder.encode(user.uri(), UTF_8)))
                .toString()
                .contains("LOGGED_OFF");
    }

    @Override
    public void send(String method, McpttId user, String path) {
        try {
            api.send(request(method, user, path)).close();
        } catch (IOException e) {
            throw unreachable(e);
        }
    }

    @Override
    public void close() {
        undoing.forEach(Runnable::run);
    }

    /** Empty without a password, or if the operator's role is too low. */
    private <T> Optional<T> ifAllowed(Supplier<T> request) {
        try {
            return hasPassword() ? Optional.of(request.get()) : Optional.empty();
        } catch (Failure failure) {
            if (String.valueOf(failure.getMessage()).startsWith("This needs the role")) {
                return Optional.empty();
            }
            throw failure;
        }
    }

    private HttpRequest.Builder request(String method, McpttId user, String path) throws IOException {
        return api.request("users/" + URLEncoder.encode(user.uri(), UTF_8) + "/" + path)
                .header("Content-Type", "application/json")
                .method(method, HttpRequest.BodyPublishers.ofString(method.equals("PUT") ? "{}" : ""));
    }

    private static Failure unreachable(IOException cause) {
        return new Failure("The admin API cannot be asked: " + cause.getMessage());
    }
}
