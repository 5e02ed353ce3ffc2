package mcx.gms.it.rules;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import mcx.gms.identity.GroupId;
import mcx.gms.identity.McpttId;
import mcx.gms.it.quick.QuickTest;
import mcx.gms.it.quick.WithSettings;
import mcx.gms.it.rig.GroupXml;
import mcx.gms.it.rig.Radio;
import mcx.gms.it.rig.Xcap;
import mcx.gms.server.Transactions;
import mcx.gms.xcap.DocumentSelector;
import mcx.gms.xcap.Documents;
import mcx.gms.xcap.XcapWrites;
import org.junit.jupiter.api.Test;

/** What one user can make the server store. */
@WithSettings({
    "gms.limits.bytes-per-user=" + QuotaTest.QUOTA,
    "gms.limits.rules-per-group=10",
    "gms.limits.document-nodes=2000",
    "gms.limits.changes-per-hour=300"
})
class QuotaTest extends QuickTest {
    static final int QUOTA = 100_000;
    private static final String NAME = "gms.limits.bytes-per-user";

    private static GroupXml sized(int bytes) {
        GroupXml group = GroupXml.of();
        return group.named("x".repeat(bytes - group.named("").toString().length()));
    }

    private int number(String query, Object... arguments) {
        return Integer.parseInt(server().sql(query, arguments));
    }

    private int storedFor(String user) {
        return number("""
                select (select coalesce(sum(length(content)), 0) from document d join document_version on document_id = id where xui = ?)
                    + (select coalesce(sum(length(body)), 0) from deleted_group where xui = ?)""", user, user);
    }

    private int versionsOf(GroupXml group) {
        return number(
                "select count(*) from document d join document_version on document_id = id where group_id = ?",
                group.id());
    }

    /** Stores a text as an earlier release, or an earlier setting, would have let it be stored. */
    private void plant(GroupXml group) {
        create(GroupXml.of().id(group.id()));
        server().sql("""
                with d as (update document set etag = etag || '0' where group_id = ? returning id, etag)
                update document_version set etag = d.etag, content = convert_to(?, 'UTF8') from d where document_id = d.id""", group.id(), group.toString());
    }

    @Test
    void documentsAreRefusedAtTheQuotaUntilOthersShrinkOrGo() {
        GroupXml first = sized(60_000);
        GroupXml second = sized(40_000);
        GroupXml third = sized(30_000);
        create(first);
        String etag = create(second);

        as(owner).put(third.in(owner), third).expectConflict("constraint-failure", NAME);
        as(owner)
                .put(second.entryOf(alice), Xcap.ELEMENT, GroupXml.entry(alice))
                .expect(409, NAME);
        as(ADMINISTRATOR).put(second.in(owner), second.members(alice)).expect(409, NAME);
        assertThat(as(owner).get(second.byGroupId()).etag()).isEqualTo(etag);
        as(bob).put(third.in(bob), sized(90_000)).expect(201);

        replace(second);
        as(owner).delete(first.byGroupId()).expect(200);
        create(third);
        assertThat(storedFor(owner)).isLessThanOrEqualTo(QUOTA);
    }

    @Test
    void oldVersionsMakeRoomBeforeTheCopyOfADeletedGroupDoes() {
        GroupXml deleted = sized(30_000);
        GroupXml edited = sized(20_000);
        create(deleted);
        as(owner).delete(deleted.byGroupId()).expect(200);
        create(edited);

        IntStream.range(0, 10).forEach(i -> replace(edited));

        assertThat(storedFor(owner)).isEqualTo(90_000);
        assertThat(server().sql("""
                select string_agg(v.version::text, ' ' order by v.version)
                from document join document_version v on document_id = id where group_id = ?""", edited.id())).isEqualTo("9 10 11");
    }

    @Test
    void noSeriesOfWritesPassesTheQuota() {
        Random random = new Random(12);
        List<GroupXml> groups = new ArrayList<>();
        int refused = 0;
        for (int step = 0; step < 150; step++) {
            GroupXml next = sized(800 + random.nextInt(random.nextBoolean() ? 2000 : 30_000));
            if (groups.isEmpty() || random.nextInt(3) == 0) {
                if (as(owner).put(next.in(owner), next).status() == 201) {
                    groups.add(next);
                } else {
                    refused++;
                }
            } else if (random.nextInt(4) == 0) {
                as(owner).delete(groups.remove(0).byGroupId()).expect(200);
            } else {
                GroupXml old = groups.get(random.nextInt(groups.size()));
                assertThat(as(owner).put(old.in(owner), next.id(old.id())).status())
                        .isIn(200, 409);
            }
            assertThat(storedFor(owner)).as("after step %d", step).isLessThanOrEqualTo(QUOTA);
        }
        assertThat(refused).isPositive();
        assertThat(groups)
                .isNotEmpty()
                .allSatisfy(group -> as(owner).get(group.byGroupId()).expect(200));
    }

    @Test
    void aWriteThatFailsCannotTakeThePlaceOfTheOneThatMakesRoom() {
        GroupXml group = sized(2000);
        create(group);
        create(sized(80_000));
        for (int i = 0; i < 15; i++) {
            as(owner)
                    .put(group.in(owner), withRules(sized(8000).id(group.id()), 11))
                    .expect(409);
            replace(group);
        }

        assertThat(storedFor(owner)).isLessThanOrEqualTo(QUOTA);
    }

    @Test
    void theServersOwnTreeHasNoQuota() {
        GroupXml large = sized(2 * QUOTA);
        as(ADMINISTRATOR).put(large.in("sip:gms@example.com"), large).expect(201);
        as(ADMINISTRATOR).put(large.byGroupId(), large).expect(200);

        assertThat(versionsOf(large)).isEqualTo(2);
    }

    @Test
    void aGroupMovesOnlyToAnOwnerWhoHasRoom() {
        GroupXml group = sized(30_000);
        create(group);
        replace(group);
        as(alice).put(group.in(alice), sized(80_000)).expect(201);
        as(bob).put(group.in(bob), sized(60_000)).expect(201);
        Consumer<String> move = heir -> server().bean(Transactions.class)
                .run(() -> server().bean(XcapWrites.class)
                        .move(
                                server().bean(Documents.class)
                                        .lock(new DocumentSelector.ByGroupId(new GroupId(group.id())))
                                        .orElseThrow(),
                                new McpttId(heir)));

        assertThatThrownBy(() -> move.accept(alice)).hasMessageContaining(NAME);
        move.accept(bob);

        assertThat(storedFor(bob)).isEqualTo(90_000);
    }

    private static GroupXml withRules(GroupXml group, int count) {
        return count == 0 ? group : withRules(group.granting("allow-MCPTT-emergency-call", ""), count - 1);
    }

    @Test
    void newRulesAndNodesPastTheirLimitsAreRefused() {
        GroupXml group = GroupXml.of();
        create(withRules(group, 10));

        as(owner)
                .put(group.in(owner), withRules(group, 11))
                .expectConflict("constraint-failure", "gms.limits.rules-per-group");
        as(owner)
                .put(group.in(owner), group.with("<x:a xmlns:x='urn:x'>" + "<x:b c=''/>".repeat(1000) + "</x:a>"))
                .expect(413, "gms.limits.document-nodes");
    }

    @Test
    void aStoredGroupThatIsPastAllLimitsCanBeReadChangedAndShrunk() {
        GroupXml group = withRules(sized(2 * QUOTA), 20)
                .members(alice, bob)
                .with("<x:a xmlns:x='urn:x'>" + "<x:b/>".repeat(3000) + "</x:a>");
        plant(group);

        assertThat(as(owner).get(group.byGroupId()).body()).isEqualTo(group.toString());
        replace(group.members(bob, alice));
        as(owner).delete(group.entryOf(bob)).expect(200);
        as(owner).delete(group.byGroupId()).expect(200);
    }

    @Test
    void aUserWhoFillsTheAuditTrailMustWaitButCanStillRemove() {
        GroupXml group = GroupXml.of(alice);
        GroupXml crowded = group.members(IntStream.range(0, 200)
                .mapToObj(i -> "sip:" + i + "@example.com")
                .toArray(String[]::new));
        create(group);
        Radio radio = radio(owner).logOn();
        replace(crowded);
        replace(group);

        as(owner).put(group.in(owner), crowded).expectRetryAfter(429).expect(429, "gms.limits.changes-per-hour");
        radio.publish(group.id()).send().expect(486, "gms.limits.changes-per-hour");
        radio.publish().send().expect(200);
        as(owner).delete(group.entryOf(alice)).expect(200);
        as(ADMINISTRATOR).put(group.in(owner), crowded).expect(200);

        skip(Duration.ofMinutes(30));
        replace(group);
    }

    @Test
    void affiliationsCountAsChanges() {
        String[] groups = Stream.generate(() -> groupOf(alice)).limit(40).toArray(String[]::new);
        Radio radio = radio(alice).logOn();
        for (int i = 0; i < 4; i++) {
            radio.publish(groups).send().expect(200);
            radio.publish().send().expect(200);
        }

        radio.publish(groups).send().expect(486, "gms.limits.changes-per-hour");
    }

    @Test
    void logOnsCountAsChanges() {
        Radio radio = radio(alice);
        for (int i = 0; i < 151; i++) {
            radio.logOn().logOff();
        }

        assertThat(Stream.generate(() -> {
                            int status = radio.settings().send().status();
                            if (status == 200) {
                                radio.logOff();
                            }
                            return status;
                        })
                        .limit(20))
                .contains(486);
    }
}
