package mcx.gms.it;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import mcx.gms.it.rig.Call;
import mcx.gms.it.rig.GroupXml;
import mcx.gms.it.rig.Message;
import mcx.gms.it.rig.SipAgent;
import mcx.gms.it.rig.Xcap;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** An xcap-diff subscription over each transport. */
class SubscriptionsIT extends WireTest {
    private final GroupXml group = GroupXml.of(alice, bob);
    private String etag;

    @BeforeEach
    void createGroup() {
        etag = create(group);
    }

    @ParameterizedTest
    @ValueSource(strings = {"UDP", "TCP", "TLS"})
    void aSubscriberIsToldTheStateEachChangeAndTheDeletion(String transport) {
        Call call = keep(SipAgent.over(transport, SERVER)).call(alice, PROXY);
        Message accepted = subscribe(call)
                .header("Event", "xcap-diff;id=7")
                .token(token(alice))
                .resources(group.byGroupId())
                .send();
        assertThat(accepted.expect(200).header("Expires")).isEqualTo("600");
        assertThat(accepted.header("Contact"))
                .contains("127.0.0.1:" + (transport.equals("TLS") ? SERVER.sipsPort() : SERVER.sipPort()));

        Message first = call.next();
        assertThat(first.header("From")).isEqualTo(accepted.header("To"));
        assertThat(first.header("To")).isEqualTo(accepted.header("From"));
        assertThat(first.header("Via")).startsWith("SIP/2.0/" + transport);
        assertThat(first.header("Event")).isEqualTo("xcap-diff;id=7");
        assertThat(first.header("Subscription-State")).matches("active;expires=(59\\d|600)");
        assertThat(first.header("Content-Type")).isEqualTo("application/xcap-diff+xml");
        assertThat(first.xml().values("xcap-diff", "xcap-root"))
                .containsExactly("http://127.0.0.1:" + SERVER.httpPort() + "/");
        assertThat(first.xml().values("document", "sel")).containsExactly(group.byGroupId());
        assertThat(first.changes()).containsExactly(">" + etag);

        String next = replace(group.named("Renamed"));
        Message second = call.next();
        assertThat(second.changes()).containsExactly(etag + ">" + next);
        assertThat(second.sequence()).isEqualTo(first.sequence() + 1);

        as(owner).delete(group.byGroupId()).expect(200);
        assertThat(call.next().changes()).containsExactly(next + ">");
        String reborn = create(group);
        assertThat(call.next().changes()).containsExactly(">" + reborn);
    }

    @Test
    void aRefreshWithoutABodyKeepsTheListAndAnUnsubscribeEndsIt() {
        Call call = watching(alice, group.byGroupId());

        assertThat(subscribe(call)
                        .header("Expires", 4294967295L)
                        .send()
                        .expect(200)
                        .header("Expires"))
                .isEqualTo("2147483");
        Message refreshed = call.next();
        assertThat(refreshed.changes()).containsExactly(">" + etag);
        assertThat(refreshed.header("Subscription-State")).matches("active;expires=21474[78]\\d");

        assertThat(subscribe(call).header("Expires", 0).send().expect(200).header("Expires"))
                .isEqualTo("0");
        assertThat(call.next().header("Subscription-State")).isEqualTo("terminated;reason=timeout");
        subscribe(call).send().expect(481);
        awaitRemoval(call);
    }

    @Test
    void aSubscriberThatMovesWhileANotifyIsUnansweredIsServedAtOnce() {
        Call call = watching(alice, group.byGroupId()).answering(Call.SILENCE);
        String next = replace(group.named("Renamed"));
        long lost = call.next().sequence();
        SipAgent moved = udp();

        subscribe(call)
                .header("Contact", "<sip:" + moved.hostPort() + ">")
                .send()
                .expect(200);

        Message notify = moved.strays().next();
        assertThat(notify.changes()).containsExactly(">" + next);
        assertThat(notify.sequence()).isGreaterThan(lost);
    }

    @Test
    void aSilentSubscriberIsRemovedAndHoldsUpNobody() {
        Call silent = watching(alice, group.byGroupId()).answering(Call.SILENCE);
        Call lively = watching(bob, group.byGroupId());

        for (String name : List.of("One", "Two")) {
            replace(group.named(name));
            lively.next();
        }

        awaitRemoval(silent);
        assertThat(silent.waiting())
                .as("one NOTIFY is outstanding at a time, even past its first lease")
                .hasSize(1);
        assertThat(silent.retransmissions()).isPositive();
    }

    @Test
    void anMcsServerSubscribesByItsAssertedIdentity() {
        Call call = call(MCS_SERVER);
        subscribe(call)
                .header("P-Asserted-Identity", "\"A <sip:x@y>\" <tel:+15550100>, <" + MCS_SERVER + ">")
                .resources(group.byGroupId())
                .send()
                .expect(200);
        assertThat(call.next().changes()).containsExactly(">" + etag);

        subscribe(call)
                .header("P-Asserted-Identity", "<" + alice + ">")
                .resources(GroupXml.of().byGroupId())
                .send()
                .expect(403);
        subscribe(call(alice))
                .header("P-Asserted-Identity", "<" + alice + ">")
                .resources(group.byGroupId())
                .send()
                .expect(403, "no access token");
    }

    @Test
    void overUdpALargeReportComesInSeveralDatagrams() {
        String[] members =
                IntStream.range(0, 150).mapToObj(i -> "sip:" + i + "@h").toArray(String[]::new);
        as(owner)
                .put(
                        group.byGroupId(),
                        Xcap.GROUP_TYPE,
                        group.members(members).toString().replace("Unit", "消".repeat(200)))
                .expect(200);
        Call call = call(owner);

        subscribe(call)
                .token(token(owner))
                .resources(
                        Stream.of(members).map(member -> group.entryOf(member)).toArray(String[]::new))
                .send()
                .expect(200);

        List<String> told = new ArrayList<>();
        while (told.size() < members.length) {
            told.addAll(call.next().xml().values("entry", "uri"));
        }
        assertThat(told).containsExactly(members);
    }
}
