package mcx.gms.deploy;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import com.nimbusds.jose.util.JSONObjectUtils;
import java.io.IOException;
import java.net.URLEncoder;
import java.net.http.HttpRequest.BodyPublishers;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import mcx.gms.identity.AgencyName;
import mcx.gms.operator.Account;
import mcx.gms.operator.Operator;
import mcx.gms.operator.Role;

/** The operators in the database, by way of a running server's API. */
final class StoredOperators {
    private final AdminApi api;

    StoredOperators(AdminApi api) {
        this.api = api;
    }

    /** With those in that server's files. The stamps are empty. */
    List<Account> list() throws IOException {
        List<Account> all = new ArrayList<>();
        Optional<String> after = Optional.of("");
        while (after.isPresent()) {
            Map<String, Object> page =
                    api.json(api.request("operators?limit=500&after=" + URLEncoder.encode(after.get(), UTF_8)));
            ((List<?>) requireNonNull(page.get("items"))).forEach(item -> all.add(account((Map<?, ?>) item)));
            after = text(page, "next");
        }
        return all;
    }

    Optional<Operator> find(String name) throws IOException {
        return list().stream()
                .filter(account -> account.source() == Account.Source.DATABASE)
                .map(Account::operator)
                .filter(operator -> operator.name().equals(name))
                .findFirst();
    }

    /** Gives the password of a new one. */
    Optional<String> put(Operator operator) throws IOException {
        Map<String, Object> body = new HashMap<>(Map.of("role", operator.role().title()));
        operator.agency().ifPresent(agency -> body.put("agency", agency.value()));
        return text(
                api.json(api.request(path(operator.name()))
                        .header("Content-Type", "application/json")
                        .PUT(BodyPublishers.ofString(JSONObjectUtils.toJSONString(body)))),
                "password");
    }

    String renewPassword(String name) throws IOException {
        return text(api.json(api.request(path(name) + "/password").POST(BodyPublishers.noBody())), "password")
                .orElseThrow();
    }

    void remove(String name) throws IOException {
        api.send(api.request(path(name)).DELETE()).close();
    }

    private static String path(String name) {
        return "operators/" + Operator.requireName(name);
    }

    private static Account account(Map<?, ?> item) {
        Operator operator = new Operator(
                text(item, "name").orElseThrow(),
                Role.parse(text(item, "role").orElseThrow()),
                text(item, "agency").map(AgencyName::new));
        return new Account(
                operator,
                Account.Source.valueOf(text(item, "source").orElseThrow().toUpperCase(Locale.ROOT)),
                "");
    }

    private static Optional<String> text(Map<?, ?> object, String member) {
        return Optional.ofNullable(object.get(member)).map(Object::toString);
    }
}
