package mcx.gms.it;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.io.IOException;
import java.net.DatagramSocket;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.file.Files;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.stream.Stream;
import mcx.gms.it.rig.Agency;
import mcx.gms.it.rig.Control;
import mcx.gms.it.rig.Csk;
import mcx.gms.it.rig.GroupXml;
import mcx.gms.it.rig.Handset;
import mcx.gms.it.rig.Installation;
import mcx.gms.it.rig.Leg;
import mcx.gms.it.rig.Message;
import mcx.gms.it.rig.Request;
import mcx.gms.it.rig.Sipp;
import mcx.gms.it.rig.Talkgroups;
import org.junit.jupiter.api.Order;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Calls across two servers. */
@Order(Site.PARTNERS + 2)
class PartnerCallsIT extends PartnerCallTest {
    private static final String SHARED_KEY =
            " 3000abcd 000102030405060708090a0b0c0d0e0f 101112131415161718191a1b1c1d1e1f";

    @Test
    void theDispatchersBroadcastReachesEveryAffiliatedListenerOnceAndNobodyElse() {
        fairIsHeard(dispatcher -> {
            Leg call = dispatcher.dial(dispatcher.broadcast(fair.id(), "associated-group-id", groupA1.id()));
            return () -> call.next("BYE");
        });
    }

    @Tag("interop")
    @ParameterizedTest
    @ValueSource(strings = {"u1", "t1"})
    void sippPlaysTheDispatcher(String transport) {
        fairIsHeard(dispatcher -> {
            Map<String, String> values = Map.of(
                    "function", police.id("pf"),
                    "identity", dispatcher.radio().publicIdentity(),
                    "client", dispatcher.radio().client(),
                    "sdp", dispatcher.sdp(";mc_implicit_request").replace("\r", ""),
                    "temporary", fair.id(),
                    "constituent", groupA1.id());
            return CompletableFuture.runAsync(() -> Sipp.play(police.server(), "broadcast.xml", transport, 1, values))
                    ::join;
        });
    }

    /** @param dial starts the call, and gives the wait for its end */
    private void fairIsHeard(Function<Handset, Runnable> dial) {
        police.form(fair).expect(200);
        Handset dispatcher = handset(police, a1, groupA1);
        Handset ready = handset(police, a2, groupA1);
        ready.dial(ready.session()).answer().expect(200);
        List<Handset> invited = List.of(
                handset(police, a3, groupA2, groupB),
                handset(company, b, groupB),
                handset(company, colleague, groupA1, groupB));
        List<Handset> others = List.of(handset(police, a2), handset(company, b), handset(company, company.newUser()));

        Runnable end = dial.apply(dispatcher);

        dispatcher.next(Control.Kind.GRANTED);
        assertThat(ready.next(Control.Kind.CONNECT).text(3)).isEqualTo(fair.id());
        List<Leg> legs = invited.stream().map(Handset::invited).toList();
        List<Handset> listeners =
                Stream.concat(Stream.of(ready), invited.stream()).toList();
        for (Handset listener : listeners) {
            Control taken = listener.next(Control.Kind.TAKEN);
            assertThat(List.of(taken.text(4), taken.number(5), taken.number(13)))
                    .containsExactly(a1, 0, 0x4100);
        }
        // All legs of a call on one server share its ports.
        Message ports = legs.get(0).server();
        List<String> speech = dispatcher.talk(ports, 50);
        listeners.forEach(listener -> listener.hears(speech));
        invited.get(1).send(legs.get(1).server(), Control.Kind.REQUEST);
        assertThat(invited.get(1).next(Control.Kind.DENY).number(2)).isEqualTo(5);
        dispatcher.send(ports, Control.Kind.RELEASE);
        end.run();
        ready.next(Control.Kind.DISCONNECT);
        legs.forEach(leg -> leg.next("BYE"));

        assertThat(listeners)
                .allSatisfy(listener -> assertThat(listener.heard()).isEqualTo(speech));
        assertThat(invited)
                .allSatisfy(listener -> assertThat(listener.invitations()).hasSize(1));
        assertThat(others)
                .allSatisfy(other -> assertThat(List.of(other.invitations(), other.controls(), other.heard()))
                        .containsOnly(List.of()));
        assertThat(List.of(dispatcher.heard(), dispatcher.invitations(), ready.invitations()))
                .containsOnly(List.of());
    }

    @Test
    void aGuardIsHeardOnBothSidesUntilTheTearDown() {
        police.form(fair).expect(200);
        Handset guard = handset(company, b, groupB);
        List<Handset> listeners = List.of(handset(police, a1, groupA1), handset(company, colleague, groupB));

        Leg call = guard.call(fair.id());

        List<String> speech = call.talk(20);
        listeners.forEach(listener -> listener.hears(speech));
        listeners.forEach(listener ->
                assertThat(listener.next(Control.Kind.TAKEN).text(4)).isEqualTo(b));
        police.tearDown(fair).expect(200);
        call.next("BYE");
        listeners.forEach(listener -> listener.invited().next("BYE"));
    }

    @Test
    void aUserCallsHearsAndJoinsOnAPartnersGroup() {
        Handset visitor = handset(company, colleague);
        Handset officer = handset(police, a1, groupA1);
        Handset second = handset(police, a2, groupA1);
        visitor.dial(visitor.broadcast(groupA1.id())).answer().expect(403, "120 ");
        Leg running = officer.call(groupA1.id());
        affiliate(visitor, groupA1);

        Leg joined = visitor.dial(visitor.broadcast(groupA1.id()));
        joined.answer().expect(200, "123 ");
        visitor.hears(running.talk(5));
        running.release();
        joined.next("BYE");

        Leg call = visitor.call(groupA1.id());
        officer.hears(call.talk(5));
        call.release();
        officer.invited().next("BYE");

        visitor.hears(second.call(groupA1.id()).talk(5));
    }

    @Test
    void thePartnerIsAskedAboutACallerFromItsConstituent() {
        String visiting = police.newUser();
        company.replace(groupB.members(b, visiting));
        police.form(fair).expect(200);
        Handset caller = handset(police, visiting, groupB);
        Handset stranger = handset(police, police.newUser());
        Handset guard = handset(company, b, groupB);

        stranger.dial(stranger.broadcast(fair.id())).answer().expect(403, "116 ");
        Leg call = caller.call(groupB.id());
        guard.hears(call.talk(5));
        call.release();

        company.replace(Talkgroups.allowing(groupB.members(b, visiting), Talkgroups.JOIN));
        guard.invited().next("BYE");
        caller.dial(caller.broadcast(fair.id())).answer().expect(403, "119 ");
    }

    @Test
    void anOutsideFunctionIsRedirectedAndSpeaksOnlyForItsOwn() {
        police.form(fair).expect(200);
        Handset atPolice = handset(police, a1, groupA1);
        Handset atCompany = handset(company, b);
        BiFunction<String, Request, Request> from =
                (function, invite) -> invite.header("P-Asserted-Identity", "<" + function + ">");

        Message toConstituent = atPolice.dial(
                        from.apply(company.id("pf"), atPolice.broadcast(fair.id(), "mcptt-calling-user-id", b)))
                .answer();
        Message toHost = atCompany
                .dial(from.apply(police.id("pf"), atCompany.broadcast(groupB.id(), "mcptt-calling-user-id", a3)))
                .answer();

        assertThat(List.of(
                        toConstituent.expect(302).header("Contact"),
                        toHost.expect(302).header("Contact")))
                .containsExactly("<" + company.id("cf") + ">", "<" + police.id("cf") + ">");
        assertThat(List.of(
                        toConstituent.xml().texts("mcpttURI").get(0),
                        toHost.xml().texts("mcpttURI").get(0)))
                .containsExactly(groupB.id(), fair.id());
        BiFunction<String, String, Request> inviting = (subject, calling) -> from.apply(
                police.id("cf"),
                atCompany.broadcast(subject, "mcptt-calling-user-id", a1, "mcptt-calling-group-id", calling));
        String focus = "<sip:" + atCompany.radio().agent().hostPort() + ">;isfocus";
        atCompany.dial(inviting.apply(groupB.id(), groupA1.id())).answer().expect(403, "100 ");
        atCompany.dial(inviting.apply(b, groupA1.id())).answer().expect(403, "104 ");
        atCompany
                .dial(inviting.apply(colleague, groupA1.id()).header("Contact", focus))
                .answer()
                .expect(480, "146 ");
        affiliate(atCompany, groupB);
        atCompany
                .dial(inviting.apply(b, groupB.id()).header("Contact", focus))
                .answer()
                .expect(403, "120 ");
        Handset visitor = handset(company, colleague, groupA1);
        visitor.dial(from.apply(
                                police.id("cf"),
                                visitor.broadcast(
                                        colleague,
                                        "mcptt-calling-user-id",
                                        a1,
                                        "mcptt-calling-group-id",
                                        groupB.id(),
                                        "associated-group-id",
                                        groupA1.id()))
                        .header("Contact", focus))
                .answer()
                .expect(403, "100 ");
    }

    @Test
    void aHostsNextCallIsHeardAlthoughTheByeOfItsLastIsLost() {
        police.form(fair).expect(200);
        Handset host = handset(company, company.newUser());
        Handset guard = handset(company, b, groupB);

        for (String session : List.of("first", "second")) {
            host.dial(host.broadcast(groupB.id(), "mcptt-calling-user-id", a1, "mcptt-calling-group-id", fair.id())
                            .header("P-Asserted-Identity", "<" + police.id("cf") + ">")
                            .header(
                                    "Contact",
                                    "<sip:" + session + "@"
                                            + host.radio().agent().hostPort() + ">;isfocus"))
                    .answer()
                    .expect(200);
        }

        assertThat(guard.invitations()).hasSize(2);
    }

    @Test
    void protectedFloorControlCrossesOnlyWithASharedKey() throws IOException {
        police.form(protectedFair).expect(200);
        Handset dispatcher = withKey(police, a1, groupA1);
        Handset guard = withKey(company, b, groupB);
        dispatcher.dial(dispatcher.broadcast(fair.id())).answer().expect(480, "for want of a key");
        guard.dial(guard.broadcast(fair.id())).answer().expect(488, "server-key-file");

        Files.writeString(TwoAgencies.serverKeys(police), company.domain() + SHARED_KEY);
        Files.writeString(TwoAgencies.serverKeys(company), "# The police\n" + police.domain() + SHARED_KEY);

        // The grant is the police's, so it has crossed in both directions.
        Leg call = guard.call(fair.id(), "associated-group-id", groupB.id());
        assertThat(dispatcher.next(Control.Kind.TAKEN).text(4)).isEqualTo(b);
        dispatcher.hears(call.talk(5));
        call.release();
        dispatcher.invited().next("BYE");
    }

    @Test
    void withoutAFreePortACallIsRefused() {
        Handset officer = handset(police, a1, groupA1);
        Handset listener = handset(police, a2, groupA1);
        List<DatagramSocket> taken = new ArrayList<>();
        try {
            for (int port = TwoAgencies.FIRST_MEDIA_PORT + 1; port <= TwoAgencies.LAST_MEDIA_PORT; port += 2) {
                InetSocketAddress address = new InetSocketAddress(InetAddress.getLoopbackAddress(), port);
                await().pollDelay(Duration.ZERO).ignoreExceptions().until(() -> taken.add(new DatagramSocket(address)));
            }
            officer.dial(officer.broadcast(groupA1.id())).answer().expect(500, "All media ports are in use");
        } finally {
            taken.forEach(DatagramSocket::close);
        }

        listener.hears(officer.call(groupA1.id()).talk(1));
    }

    private Handset withKey(Agency<Installation> agency, String user, GroupXml group) {
        return handset(agency, user, group).logOnWith(new Csk(user), agency.keysOf(user), agency.id("pf"));
    }
}
