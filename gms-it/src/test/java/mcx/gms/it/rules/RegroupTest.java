package mcx.gms.it.rules;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.UUID;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import mcx.gms.it.quick.QuickTest;
import mcx.gms.it.rig.Call;
import mcx.gms.it.rig.Gmop;
import mcx.gms.it.rig.GroupXml;
import mcx.gms.it.rig.Message;
import mcx.gms.it.rig.Radio;
import mcx.gms.it.rig.Xcap;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Temporary groups on one server, and that server as the owner of a constituent. */
class RegroupTest extends QuickTest {
    private final GroupXml north = GroupXml.of(alice);
    private final GroupXml south = GroupXml.of(bob);
    private final GroupXml both = Gmop.combining(GroupXml.of(), north.id(), south.id());
    private final String theirs = "sip:t-" + UUID.randomUUID() + "@partner.example.net";

    @BeforeEach
    void createConstituents() {
        create(north);
        create(south);
    }

    @Test
    void constituentsGetAndLoseTheirMarkAndTheirSubscribersHearOfIt() {
        Call watch = watching(alice, north.byGroupId());

        Message created = form(both).expect(200);

        assertThat(created.header("Content-Type")).isEqualToIgnoringCase(Gmop.TYPE);
        assertThat(created.xml().texts("temporary-group-document-ETag"))
                .containsExactly(as(owner).get(both.in(owner)).header("ETag"));
        assertThat(watch.next().xml().values("document", "new-etag"))
                .containsExactly(as(alice).get(north.byGroupId()).etag());
        assertThat(List.of(marks(north), marks(south))).containsOnly(List.of(both.id()));

        as(alice).delete(both.byGroupId()).expect(403);
        as(owner).delete(both.byGroupId()).expect(200);

        assertThat(watch.next().xml().values("document", "new-etag"))
                .containsExactly(as(alice).get(north.byGroupId()).etag());
        assertThat(as(owner).get(north.byGroupId()).body()).isEqualTo(north.toString());
        form(both).expect(200);
    }

    @Test
    void eachRefusalNamesItsCauseAndLeavesNothing() {
        Gmop.form(as(stranger), owner, both).expect(403, "may not write");
        Gmop.form(as(alice), alice, both.id(north.id())).expect(403, "allow-regroup");
        form(Gmop.combining(GroupXml.of(), north.id(), north.id())).expect(403, "at least two");
        form(GroupXml.of()).expectConflict("constraint-failure", "one on-network-temporary");
        form(both.with("<gi:protect-media>perhaps</gi:protect-media>"))
                .expectConflict("schema-validation-error", "perhaps");
        form(both.id(north.id())).expectConflict("constraint-failure", "already");
        form(Gmop.combining(
                        GroupXml.of(),
                        IntStream.range(0, 65)
                                .mapToObj(i -> "sip:g" + i + "@example.com")
                                .toArray(String[]::new)))
                .expect(403, "at most 64");
        String dispatcher = dispatcher().user();
        Gmop.form(as(dispatcher), dispatcher, Gmop.combining(GroupXml.of(), north.id(), "sip:none@example.com"))
                .expect(403, "no group");
        as(owner)
                .post(both.byGroupId(), Gmop.TYPE, Gmop.request("group-regroup-creation", ""))
                .expect(400, "users tree");
        as(owner)
                .post(both.in(owner), Gmop.TYPE, Gmop.request("group-regroup-creation", ""))
                .expect(400, "must hold");
        as(owner)
                .put(south.byGroupId(), Xcap.GROUP_TYPE, south.toString().replace("icsi.mcptt", "icsi.mcvideo"))
                .expect(200);
        form(both).expect(403, "no service in common");

        assertThat(List.of(marks(north), marks(south))).containsOnly(List.of());
        as(owner).get(both.byGroupId()).expect(404);
    }

    @Test
    void aTakenIdGetsAnAlternativeThatWorks() {
        String dispatcher = dispatcher().user();

        Message refused = Gmop.form(as(dispatcher), dispatcher, both.id(north.id()))
                .expectConflict("uniqueness-failure", "URI constraint");

        Gmop.form(
                        as(dispatcher),
                        dispatcher,
                        both.id(refused.xml().texts("alt-value").get(0)))
                .expect(200);
    }

    @Test
    void aGroupIsInOneTemporaryGroupAndATemporaryGroupInNone() {
        String east = groupOf();
        List<Message> answers =
                atOnce(6, i -> form(Gmop.combining(GroupXml.of(), north.id(), i % 2 == 0 ? south.id() : east)));

        assertThat(answers)
                .filteredOn(answer -> answer.status() != 200)
                .hasSize(5)
                .allSatisfy(answer -> answer.expect(403, "another temporary group"));
        assertThat(marks(north)).hasSize(1);
        form(Gmop.combining(GroupXml.of(), marks(north).get(0), groupOf())).expect(403, "itself a temporary group");
    }

    @Test
    void ordinaryWritesCannotTouchTheProtectedElements() {
        form(both).expect(200);
        String marked = as(owner).get(north.byGroupId()).body();
        String address = Gmop.markAddress(north, both.id());

        as(owner).delete(north.byGroupId()).expect(403, "torn down first");
        as(owner).delete(address).expect(403, "group-servers");
        as(PARTNER).delete(address).expect(403, "a group of this server");
        as(owner).delete(address.replaceFirst("%5B.*%5D", "")).expect(403, "on-network-regrouped");
        as(owner)
                .put(address, Xcap.ELEMENT, Gmop.mark(both.id(), stranger, north.id()))
                .expect(403, "on-network-regrouped");
        as(owner).put(north.in(owner), north.id(GroupXml.of().id())).expect(403, "keeps its ID");
        as(owner).put(both.in(owner), GroupXml.of().id(both.id())).expect(403, "on-network-temporary");
        as(owner)
                .put(both.in(owner), Gmop.combining(GroupXml.of().id(both.id()), north.id()))
                .expect(403, "on-network-temporary");
        assertThat(as(owner).get(north.byGroupId()).body()).isEqualTo(marked);

        as(owner)
                .put(north.in(owner), Xcap.GROUP_TYPE, marked.replace("mcpttgi", "other"))
                .expect(200);
        replace(north.named("Without its mark"));
        replace(both.named("Renamed"));

        assertThat(marks(north)).containsExactly(both.id());
        as(owner).delete(both.in(owner)).expect(200);
        assertThat(as(owner).get(north.byGroupId()).body())
                .isEqualTo(north.named("Without its mark").toString());
    }

    @Test
    void membersOfAConstituentUseTheTemporaryGroupWhileTheyAreMembersAndItLasts() {
        form(both).expect(200);
        as(stranger).get(both.byGroupId()).expect(403);
        assertThat(as(alice).get(both.byGroupId()).expect(200).xml().texts("constituent-MCPTT-group-ID"))
                .containsExactly(north.id(), south.id());
        Call document = watching(alice, both.byGroupId());
        List<Radio> radios =
                Stream.of(alice, bob, stranger).map(user -> radio(user).logOn()).toList();
        List<Call> statuses =
                radios.stream().map(radio -> radio.watch(radio.user())).toList();
        for (int i = 0; i < 3; i++) {
            radios.get(i).publish(both.id()).send().expect(200);
            radios.get(i).expect(statuses.get(i), both.id(), "affiliating", i < 2 ? "affiliated" : "");
        }

        replace(north.emptied());
        radios.get(0).expect(statuses.get(0), both.id(), "deaffiliating", "");
        assertThat(document.next().header("Subscription-State")).isEqualTo("terminated;reason=rejected");
        assertThat(radios.get(1).groupsIn(radios.get(1).fetch(bob))).containsEntry(both.id(), "affiliated");

        as(owner).delete(both.in(owner)).expect(200);
        radios.get(1).expect(statuses.get(1), both.id(), "deaffiliating", "");
    }

    @Test
    void aBareDocumentWithAVendorsElementTakesItsServicesFromTheConstituents() {
        String bare = both.with("<configuration xmlns='urn:example:vendor'>{\"a\": 1}</configuration>")
                .toString()
                .replaceAll("(?s)<\\?xml.*?>|<list>.*</oxe:supported-services>", "");
        Radio radio = radio(alice).logOn();

        as(owner)
                .post(both.in(owner), Gmop.TYPE, Gmop.request("group-regroup-creation", bare))
                .expect(200);

        radio.publish(both.id()).send().expect(200);
        assertThat(radio.groupsIn(radio.fetch(alice))).containsEntry(both.id(), "affiliated");
    }

    @Test
    void anAuthorizedGmsChecksPlacesAndRemovesAMark() {
        String address = Gmop.markAddress(north, theirs);
        String mark = Gmop.mark(theirs, stranger, north.id(), "sip:b@partner.example.net");

        as(PARTNER)
                .post(address, Gmop.TYPE, Gmop.request("group-regroup-check", mark))
                .expect(200);
        assertThat(marks(north)).isEmpty();
        as(PARTNER)
                .post(address, Gmop.TYPE, Gmop.request("group-regroup-notification", mark))
                .expect(200);
        assertThat(marks(north)).containsExactly(theirs);
        form(both).expect(403, "another temporary group");

        as(PARTNER).delete(address).expect(200);
        as(PARTNER).delete(address).expect(404);
        as(PARTNER)
                .post(address, Gmop.TYPE, Gmop.request("group-regroup-notification", mark))
                .expect(200);
        as(ADMINISTRATOR).delete(address).expect(200);
        assertThat(as(owner).get(north.byGroupId()).body()).isEqualTo(north.toString());
    }

    @ParameterizedTest
    @ValueSource(strings = {"group-regroup-check", "group-regroup-notification"})
    void aCheckAndANotificationAreRefusedAlike(String operation) {
        GroupXml east = GroupXml.of();
        create(east);
        form(both).expect(200);
        String address = Gmop.markAddress(east, theirs);
        String mark = Gmop.mark(theirs, stranger, east.id(), both.id(), north.id());
        String request = Gmop.request(operation, mark);

        as(owner).post(address, Gmop.TYPE, request).expect(403, "group-servers");
        as(MCS_SERVER).post(address, Gmop.TYPE, request).expect(403, "group-servers");
        as(PARTNER).post(Gmop.markAddress(both, theirs), Gmop.TYPE, request).expect(403, "itself a temporary group");
        as(PARTNER).post(Gmop.markAddress(north, theirs), Gmop.TYPE, request).expect(403, "another temporary group");
        as(PARTNER).post(Gmop.markAddress(south, theirs), Gmop.TYPE, request).expect(403, "not acceptable");
        as(PARTNER)
                .post(address, Gmop.TYPE, request.replace(stranger, "nobody"))
                .expect(403, "not acceptable");
        as(PARTNER).post(east.byGroupId(), Gmop.TYPE, request).expect(400, "on-network-regrouped");
        assertThat(marks(east)).isEmpty();

        as(PARTNER)
                .post(address, Gmop.TYPE, Gmop.request("group-regroup-notification", mark))
                .expect(200);
        as(PARTNER).post(address, Gmop.TYPE, request).expect(403, "already");
    }

    private Message form(GroupXml temporary) {
        return Gmop.form(as(owner), owner, temporary);
    }

    private List<String> marks(GroupXml group) {
        return Gmop.marksIn(as(owner).get(group.byGroupId()));
    }
}
