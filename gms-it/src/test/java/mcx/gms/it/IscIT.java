package mcx.gms.it;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.function.LongFunction;
import java.util.stream.Stream;
import mcx.gms.it.rig.Call;
import mcx.gms.it.rig.Control;
import mcx.gms.it.rig.GroupXml;
import mcx.gms.it.rig.Handset;
import mcx.gms.it.rig.Leg;
import mcx.gms.it.rig.Message;
import mcx.gms.it.rig.Radio;
import mcx.gms.it.rig.Request;
import mcx.gms.it.rig.SipCore;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The server as an application server behind a record-routing S-CSCF, which Kamailio plays. Clients talk to the core alone. */
@Tag("interop")
class IscIT extends CallTest {
    private static final String ICSI = "urn:urn-7:3gpp-service.ims.icsi.mcptt";

    @TempDir
    Path folder;

    private SipCore core;

    @AfterEach
    void stopCore() {
        Optional.ofNullable(core).ifPresent(SipCore::close);
    }

    @ParameterizedTest
    @ValueSource(strings = {"udp", "tcp"})
    void aSubscriptionLivesOnItsRecordedRoute(String transport) throws IOException {
        core = new SipCore(SERVER, transport, folder);
        GroupXml group = GroupXml.of(alice);
        String first = create(group);
        Radio radio = registered(alice);
        Call call = radio.agent().call(radio.publicIdentity(), PROXY);

        Message accepted = send(subscribe(call).token(token(alice)).resources(group.byGroupId()))
                .expect(200);

        assertThat(accepted.header("P-Charging-Vector"))
                .isEqualTo("icid-value=\"" + call.id() + "\";orig-ioi=\"Type 3 ims.example.com\";term-ioi=example.com");
        assertThat(relayed(call).changes()).containsExactly(">" + first);
        String second = replace(group.named("Changed"));
        assertThat(relayed(call).changes()).containsExactly(first + ">" + second);

        inDialog(subscribe(call), accepted).send().expect(200);
        assertThat(relayed(call).changes()).containsExactly(">" + second);
        inDialog(subscribe(call), accepted).header("Expires", 0).send().expect(200);
        assertThat(relayed(call).header("Subscription-State")).startsWith("terminated");
        awaitRemoval(call);
    }

    @ParameterizedTest
    @ValueSource(strings = {"udp", "tcp"})
    void aRegisteredUserAffiliatesOnRecommendationAndLeavesWithTheRegistration(String transport) throws IOException {
        core = new SipCore(SERVER, transport, folder);
        String group = groupOf(alice);
        SERVER.sql("insert into user_profile values (?, true, false, true)", bob);
        Radio dispatcher = registered(bob);
        Radio radio = registered(alice);
        Call watch = dispatcher.call();
        send(dispatcher.subscribe(watch, alice)).expect(200);
        assertThat(radio.groupsIn(relayed(watch))).isEmpty();

        send(dispatcher.recommend(alice, group)).expect(200);

        Message command = relayed(radio.agent().strays());
        assertThat(command.body()).contains("<affiliate><group>" + group, bob);
        assertThat(command.header("P-Asserted-Identity")).isEqualTo("<" + Radio.FUNCTION + ">");
        assertThat(command.header("P-Charging-Vector")).matches("icid-value=[\\w-]+;orig-ioi=example.com");
        send(radio.publish(group)).expect(200);
        radio.expect(watch, group, "affiliating", "affiliated");

        radio.agent().strays().answering(603);
        send(dispatcher.recommend(alice, group)).expect(603);
        Message posing = send(
                radio.recommend(bob, group).header("P-Asserted-Identity", "<" + dispatcher.publicIdentity() + ">"));
        assertThat(posing.expect(403, alice).header("P-Charging-Vector")).endsWith(";term-ioi=example.com");

        register(radio, 0).send().expect(200);
        radio.expect(watch, group, "deaffiliating", "");
        send(dispatcher.recommend(alice, group)).expect(404, "not logged on");
    }

    @ParameterizedTest
    @ValueSource(strings = {"udp", "tcp"})
    void aCallIsSetUpAndEndedAlongItsRecordedRoutes(String transport) throws IOException {
        core = new SipCore(SERVER, transport, folder);
        String group = talkgroup(alice, bob, carol, dave);
        List<Handset> members = Stream.of(alice, bob, carol, dave)
                .map(user -> handset(registered(user)))
                .toList();
        members.forEach(member -> send(member.radio().publish(group)).expect(200));
        Handset talker = members.get(0);
        members.get(3).answering(180);

        Leg call = talker.dial(preferring(talker.broadcast(group)));

        call.answer().expect(200);
        talker.next(Control.Kind.GRANTED);
        Leg staying = members.get(1).invited();
        Leg leaving = members.get(2).invited();
        Leg ringing = members.get(3).invited();
        relayed(staying.invite());
        relayed(staying.next("ACK"));
        leaving.next("ACK");
        leaving.hangUp().expect(200);
        call.exchange(call.request("UPDATE")).expect(200);
        members.get(1).hears(call.talk(10));
        relayed(call.release());
        relayed(staying.next("BYE"));
        ringing.next("CANCEL");
    }

    @Test
    void aClientIsBoundToItsWholeRegistrationSet() throws IOException {
        core = new SipCore(SERVER, "udp", folder);
        String group = groupOf(alice, bob);
        Radio byRegister = registered(alice);
        Radio byPublish = radio(bob);
        byPublish.agent().turnTo(core.port());
        awaitRegistration(byPublish, register(byPublish, 600));
        send(asAlias(byPublish, byPublish.settings())).expect(200);

        send(asAlias(byRegister, byRegister.publish(group))).expect(200);
        send(byPublish.publish(group)).expect(200);
        Call watch = dispatcher().watch(bob);
        register(byPublish, 0).send().expect(200);

        byPublish.expect(watch, group, "deaffiliating", "");
        assertThat(SERVER.sql("select mcptt_id from affiliation where group_id = ?", group))
                .isEqualTo(alice);
    }

    @Test
    void aLogOnByPublishLapsesWithARegistrationWhoseDurationIsInTheContact() throws IOException {
        core = new SipCore(SERVER, "tcp", folder);
        String group = groupOf(alice);
        Radio radio = radio(alice);
        radio.agent().turnTo(core.port());
        LongFunction<Request> register = seconds -> register(radio, 0)
                .without("Expires")
                .header("Contact", "<sip:radio@" + radio.agent().hostPort() + ";transport=udp>;expires=" + seconds);
        awaitRegistration(radio, register.apply(600));
        send(radio.settings()).expect(200);
        send(radio.publish(group)).expect(200);
        Call watch = dispatcher().watch(alice);

        register.apply(2).send().expect(200);

        radio.expect(watch, group, "deaffiliating", "");
    }

    private static Request asAlias(Radio radio, Request request) {
        return request.header(
                "P-Preferred-Identity", "<" + radio.publicIdentity().replace("@ims.", "@alias.") + ">");
    }

    /** Logged on by the core's third-party REGISTER alone. */
    private Radio registered(String user) {
        Radio radio = radio(user);
        radio.agent().turnTo(core.port());
        awaitRegistration(
                radio, register(radio, 600).info("mcptt-access-token", token(user), "mcptt-client-id", radio.client()));
        return radio;
    }

    private void awaitRegistration(Radio radio, Request register) {
        register.send().expect(200);
        await().untilAsserted(
                        () -> assertThat(core.log()).contains("REGISTER for " + radio.publicIdentity() + " got 200"));
    }

    private static Request register(Radio radio, int seconds) {
        return radio.agent()
                .call(radio.publicIdentity(), radio.publicIdentity())
                .request("REGISTER")
                .uri("sip:ims.example.com")
                .header("Expires", seconds);
    }

    /** As a client does, which prefers a service and leaves the asserting to the core. */
    private static Message send(Request request) {
        return preferring(request).send();
    }

    private static Request preferring(Request request) {
        return request.without("P-Asserted-Service").header("P-Preferred-Service", ICSI);
    }

    private static Request inDialog(Request request, Message accepted) {
        List<String> routes =
                new ArrayList<>(List.of(accepted.header("Record-Route").split(",")));
        Collections.reverse(routes);
        return request.uri(accepted.header("Contact").replaceAll("<|>.*", ""))
                .header("Route", String.join(",", routes));
    }

    private Message relayed(Call call) {
        return relayed(call.next());
    }

    /** A request that must have come by way of the core. */
    private Message relayed(Message request) {
        assertThat(request.headers("Via"))
                .as("%s", request)
                .satisfiesExactly(
                        via -> assertThat(via).contains("127.0.0.1:" + core.port() + ";"),
                        via -> assertThat(via).contains("127.0.0.1:" + SERVER.sipPort() + ";"));
        return request;
    }
}
