package mcx.gms.it.rules;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import mcx.gms.identity.McpttId;
import mcx.gms.it.quick.QuickTest;
import mcx.gms.it.quick.WithSettings;
import mcx.gms.it.rig.Call;
import mcx.gms.it.rig.GroupXml;
import mcx.gms.it.rig.Message;
import mcx.gms.it.rig.Xml;
import mcx.gms.server.Transactions;
import mcx.gms.subscription.SubscriptionStore;
import org.junit.jupiter.api.Test;

/** What a stranger can do to the subscriptions of others, by listing them in groups. */
@WithSettings("gms.limits.documents-per-subscription=" + StrangersTest.LIMIT)
class StrangersTest extends QuickTest {
    static final int LIMIT = 6;
    private static final String ALL = "org.openmobilealliance.groups/global/byGroupID/";

    private void flood(String sender, String... members) {
        for (int i = 0; i < LIMIT + 2; i++) {
            GroupXml group = GroupXml.of(members);
            as(sender).put(group.in(sender), group).expect(201);
        }
    }

    private Call patching(String user, String... uris) {
        Call call = tcp().call(user, PROXY);
        subscribe(call)
                .header("Event", "xcap-diff;diff-processing=xcap-patching")
                .token(token(user))
                .resources(uris)
                .send()
                .expect(200);
        call.next();
        return call;
    }

    /** Takes NOTIFYs, none of which may end the subscription, until one has the text. */
    private static List<String> bodiesUntil(Call call, String text) {
        List<String> bodies = new ArrayList<>();
        while (bodies.isEmpty() || !bodies.get(bodies.size() - 1).contains(text)) {
            Message notify = call.next();
            assertThat(notify.header("Subscription-State")).startsWith("active");
            bodies.add(notify.body());
        }
        return bodies;
    }

    @Test
    void aCollectionGoesOnAndLosesNothing() {
        List<String> own =
                Stream.generate(() -> ALL + groupOf(alice)).limit(LIMIT - 1).toList();
        Call call = watching(alice, ALL);

        flood(stranger, alice);
        String later = groupOf(alice);

        assertThat(bodiesUntil(call, later)).noneMatch(body -> body.contains("previous-etag"));
        assertThat(subscribed(alice, ALL).next().xml().values("document", "sel"))
                .containsAll(own)
                .contains(ALL + later)
                .hasSize(2 * LIMIT);
        await().until(
                        () -> server().sql("select cause from refusal where mcptt_id = ?", alice),
                        cause -> cause.contains(stranger) && cause.contains("gms.limits.documents-per-subscription"));
    }

    @Test
    void severalStrangersShareTheRoomThatIsLeft() {
        Stream.generate(() -> newUser("stranger")).limit(3).forEach(each -> flood(each, alice));
        String wanted = groupOf(alice);

        assertThat(subscribed(alice, ALL).next().xml().values("document", "sel"))
                .contains(ALL + wanted)
                .hasSize(2 * LIMIT);
    }

    @Test
    void aServersSubscriptionGoesOnToo() {
        String tree = "org.openmobilealliance.groups/users/" + stranger + "/";
        GroupXml group = GroupXml.of();
        create(group);
        Call call = watching(MCS_SERVER, tree, ALL, group.in(owner));

        flood(stranger);

        bodiesUntil(call, replace(group.named("Renamed")));
        subscribed(MCS_SERVER, tree, ALL);
    }

    @Test
    void aGroupWhoseMembersViewIsLargeIsNotPatchedForThem() {
        GroupXml small = GroupXml.of(alice);
        GroupXml large = GroupXml.of(alice).with("<x:a xmlns:x='urn:x'>" + "<x:b/>".repeat(20_000) + "</x:a>");
        create(small);
        create(large);
        Call member = patching(alice, ALL);
        Call author = patching(owner, ALL);

        replace(large.named("Renamed"));
        assertThat(member.next().body()).contains(large.id()).doesNotContain("Renamed");
        assertThat(author.next().body()).contains("Renamed");

        replace(small.named("Renamed"));
        assertThat(member.next().body()).contains("Renamed");
    }

    @Test
    void patchesThatAreTooMuchWorkComeInSeveralNotifies() {
        GroupXml group = GroupXml.of().with("<x:a xmlns:x='urn:x'>" + "x".repeat(5 << 20) + "</x:a>");
        create(group);
        Call call = patching(owner, group.byGroupId()).answering(Call.SILENCE);
        String known = replace(group.named("First"));
        call.next();
        List<String> expected = new ArrayList<>();
        for (int i = 0; i < 6; i++) {
            String next = replace(group.named("Name " + i));
            expected.add(known + ">" + next);
            known = next;
        }

        call.release();

        List<String> bodies = bodiesUntil(call, known);
        assertThat(bodies).hasSizeGreaterThan(1);
        assertThat(String.join("", bodies)).contains("Name 0", "Name 1", "Name 2", "Name 3", "Name 4", "Name 5");
        assertThat(bodies.stream().map(Xml::new).flatMap(xml -> xml.elements("document").stream()))
                .extracting(item -> item.getAttribute("previous-etag") + ">" + item.getAttribute("new-etag"))
                .isEqualTo(expected);
    }

    @Test
    void nodesThatAreTooMuchWorkAreLeftToBeFetched() {
        GroupXml small = GroupXml.of().named("Small");
        GroupXml wide = GroupXml.of().with("<x:a xmlns:x='urn:x'>" + "<x:b>text</x:b>".repeat(100_000) + "</x:a>");
        create(small);
        create(wide);
        Stream<String> searches = IntStream.rangeClosed(1, 400)
                .mapToObj(i -> wide.byGroupId() + "/~~/group/list-service/*%5B5%5D/*%5B" + i + "%5D");
        Call call = tcp().call(owner, PROXY);

        subscribe(call)
                .token(token(owner))
                .resources(Stream.concat(searches, Stream.of(small.byGroupId() + "/~~/group/list-service/display-name"))
                        .toArray(String[]::new))
                .send()
                .expect(200);

        List<String> texts = call.next().xml().texts("element");
        assertThat(texts).hasSize(401).startsWith("text").endsWith("", "Small");
    }

    @Test
    void aClaimTakesFewLargeSubscriptionsAndNoneOfABackloggedSubscriber() {
        String group = ALL + groupOf(alice, bob);
        Stream.of(alice, alice, alice, bob).map(user -> watching(user, group)).forEach(this::awaitQuiet);
        Instant later = server().clock().instant().plusSeconds(3000);
        server().sql(
                        "update subscription set notified = repeat('x', 5 << 20), expires_at = now() + interval '1 day', due_at = now() + interval '2000 s' where subscriber in (?, ?)",
                        alice,
                        bob);
        Function<String, List<McpttId>> claimExcept = user -> server()
                .bean(Transactions.class)
                .call(() -> server().bean(SubscriptionStore.class)
                        .claim(500, List.of(new McpttId(user)), later, later.plusSeconds(3000)))
                .stream()
                .filter(claim -> claim.notified().length() == 5 << 20)
                .map(claim -> claim.subscription().subscriber())
                .toList();

        assertThat(claimExcept.apply(bob)).containsExactly(new McpttId(alice), new McpttId(alice));
        assertThat(claimExcept.apply(alice)).containsExactly(new McpttId(bob));
    }

    @Test
    void aListCannotNameOneCollectionOverAndOver() {
        String[] spellings = IntStream.range(0, 5)
                .mapToObj(i -> ALL.substring(0, i) + "%" + Integer.toHexString(ALL.charAt(i)) + ALL.substring(i + 1))
                .toArray(String[]::new);

        subscribe(call(alice)).token(token(alice)).resources(spellings).send().expect(413, "one collection");
    }
}
