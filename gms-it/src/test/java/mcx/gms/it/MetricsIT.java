package mcx.gms.it;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.io.IOException;
import java.nio.file.Files;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import mcx.gms.it.rig.Call;
import mcx.gms.it.rig.Gmop;
import mcx.gms.it.rig.GroupXml;
import mcx.gms.it.rig.Installation;
import mcx.gms.it.rig.KeyRing;
import mcx.gms.it.rig.Management;
import mcx.gms.it.rig.Metrics;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/** What the management port tells of the server. */
class MetricsIT extends WireTest {
    @Test
    void requestsAreCountedByMethodAndResultAndTimed() {
        GroupXml group = GroupXml.of(alice);
        Metrics before = Metrics.of(SERVER);
        long start = System.nanoTime();

        create(group);
        as(stranger).get(group.byGroupId()).expect(403);
        as(alice).send("BREW", group.byGroupId(), new byte[0]).expect(405);
        subscribe(tcp().call(alice, PROXY))
                .token(token(alice))
                .resources(group.byGroupId())
                .send()
                .expect(200);
        Call repeating = call(alice);
        String options = repeating.request("OPTIONS").toString();
        repeating.exchange(options).expect(200);
        repeating.exchange(options).expect(200);
        call(alice).request("BREW").send().expect(405);

        double elapsed = (System.nanoTime() - start) / 1e9;
        Metrics after = Metrics.of(SERVER);
        assertThat(List.of(
                        "gms_http_requests_total{method=\"PUT\",result=\"success\"}",
                        "gms_http_requests_total{method=\"GET\",result=\"refused\"}",
                        "gms_http_requests_total{method=\"other\",result=\"refused\"}",
                        "gms_http_request_duration_seconds_count{method=\"PUT\"}",
                        "gms_http_request_duration_seconds_bucket{method=\"PUT\",le=\"+Inf\"}",
                        "gms_sip_requests_total{method=\"SUBSCRIBE\",result=\"success\"}",
                        "gms_sip_requests_total{method=\"OPTIONS\",result=\"success\"}",
                        "gms_sip_requests_total{method=\"other\",result=\"refused\"}"))
                .allSatisfy(series -> assertThat(after.get(series) - before.get(series))
                        .as(series)
                        .isOne());
        String sum = "gms_http_request_duration_seconds_sum{method=\"PUT\"}";
        double took = after.get(sum) - before.get(sum);
        assertThat(took).isStrictlyBetween(0.0, elapsed);
        for (double bound : List.of(0.001, 0.005, 0.025, 0.1, 1.0, 10.0)) {
            String bucket = "gms_http_request_duration_seconds_bucket{method=\"PUT\",le=\"" + bound + "\"}";
            assertThat(after.get(bucket) - before.get(bucket))
                    .as("%s after %s s", bucket, took)
                    .isEqualTo(took <= bound ? 1 : 0);
        }
        String notified = "gms_sip_sent_requests_total{method=\"NOTIFY\",result=\"success\"}";
        await().until(() -> SERVER.metric(notified) > before.get(notified));
    }

    @Test
    void theClustersFiguresAreThoseOfTheDatabase() {
        GroupXml group = GroupXml.of(alice);
        create(group);
        Gmop.form(as(owner), owner, Gmop.combining(GroupXml.of(), group.id(), groupOf(bob)))
                .expect(200);
        radio(alice).logOn().publish(group.id()).send().expect(200);
        keysOf(alice).next(subscribed(alice, KeyRing.address(group, "mgktp:GKTPs")));
        Map<String, String> rows = Map.of(
                "gms_groups", "document where auid = 'org.openmobilealliance.groups'",
                "gms_users_logged_on", "(select from binding group by mcptt_id) users",
                "gms_subscriptions", "subscription",
                "gms_affiliations", "affiliation",
                "gms_regroups", "(select from constituent group by temporary_id) regroups",
                "gms_group_keys", "group_key where not revoked");

        await().untilAsserted(() -> {
            Metrics metrics = Metrics.of(SERVER);
            rows.forEach((name, table) -> assertThat(metrics.get(name))
                    .as(name)
                    .isPositive()
                    .isEqualTo(Double.parseDouble(SERVER.sql("select count(*) from " + table))));
        });
    }

    @Test
    void notificationsThatNobodySendsShowAsABacklogWithItsAge() {
        Call call = watching(alice, GroupXml.of().id(groupOf(alice)).byGroupId());
        awaitQuiet(call);
        Management node = new Management(SERVER);

        node.suspend();
        try {
            SERVER.sql(
                    "update subscription set due_at = now() - interval '1 hour', full_state = true where call_id = ?",
                    call.id());
            await().untilAsserted(() -> {
                Metrics metrics = Metrics.of(SERVER);
                assertThat(metrics.get("gms_notifications_waiting")).isPositive();
                assertThat(metrics.get("gms_notification_age_seconds")).isBetween(3600.0, 3900.0);
                assertThat(metrics.get("gms_suspended")).isOne();
            });
        } finally {
            node.resume();
        }

        call.next();
        await().until(() ->
                SERVER.metric("gms_notifications_waiting") + SERVER.metric("gms_notification_age_seconds") == 0);
    }

    @Test
    void theAlertRulesAskOnlyForWhatIsShown() throws IOException {
        String shown = Metrics.of(SERVER).text();
        String rules = Files.readString(Installation.PROJECT.resolve("deploy/src/main/etc/alerts.yml"));

        assertThat(Pattern.compile("(gms_\\w+)(\\{[^}]*})?").matcher(rules).results())
                .isNotEmpty()
                .allSatisfy(selector -> {
                    String labels = Objects.requireNonNullElse(selector.group(2), "");
                    assertThat(shown).contains("\n" + selector.group(1));
                    Pattern.compile("(\\w+)[!=~]+\"([^\"]*)\"")
                            .matcher(labels)
                            .results()
                            .forEach(label -> Stream.of(label.group(2).split("\\|"))
                                    .forEach(value -> assertThat(shown)
                                            .containsPattern(selector.group(1) + "\\{.*" + label.group(1) + "=\""
                                                    + value + "\"")));
                });
    }

    @Test
    @Tag("interop")
    void theAlertRulesFireOnLastingFaultsOnly() {
        Installation.Result promtool = Installation.execute(
                "promtool",
                "test",
                "rules",
                Installation.PROJECT
                        .resolve("gms-it/src/test/resources/prometheus/alerts-test.yml")
                        .toString());

        assertThat(promtool.output()).contains("SUCCESS");
    }

    @Test
    void readinessNamesTheDatabaseAndEachSipTransport() {
        assertThat(new Management(SERVER).get("health/ready").expect(200).body())
                .contains("{\"name\":\"gms-database\",\"status\":\"UP\"}")
                .contains("{\"name\":\"gms-sip\",\"status\":\"UP\",\"data\":{\"TCP\":true,\"TLS\":true,\"UDP\":true}}");
    }
}
