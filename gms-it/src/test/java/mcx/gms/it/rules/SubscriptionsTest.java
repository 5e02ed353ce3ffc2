package mcx.gms.it.rules;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.util.List;
import java.util.stream.Stream;
import mcx.gms.it.quick.QuickTest;
import mcx.gms.it.rig.Call;
import mcx.gms.it.rig.GroupXml;
import mcx.gms.it.rig.Message;
import mcx.gms.it.rig.SipAgent;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** The life of an xcap-diff subscription. */
class SubscriptionsTest extends QuickTest {
    private final GroupXml group = GroupXml.of(alice, bob);
    private String etag;

    @BeforeEach
    void createGroup() {
        etag = create(group);
    }

    @Test
    void aRefreshWithANewListSwitchesToIt() {
        GroupXml other = GroupXml.of(alice);
        String otherTag = create(other);
        Call call = watching(alice, group.byGroupId());

        subscribe(call).resources(other.byGroupId()).send().expect(200);
        assertThat(call.next().changes()).containsExactly(">" + otherTag);

        replace(group.named("Unwatched"));
        String next = replace(other.named("Watched"));
        assertThat(call.next().changes()).containsExactly(otherTag + ">" + next);
    }

    @Test
    void aRefusedRefreshLeavesTheSubscriptionAsItWas() {
        Call call = watching(alice, group.byGroupId());

        subscribe(call)
                .resources("org.openmobilealliance.groups/global/byGroupID/sip:fire-north@example.com")
                .send()
                .expect(403);
        subscribe(call).token(token(bob)).send().expect(403, "someone else's");
        subscribe(call).header("CSeq", "0 SUBSCRIBE").send().expect(500, "CSeq");

        String next = replace(group.named("Renamed"));
        assertThat(call.next().changes()).containsExactly(etag + ">" + next);
    }

    @Test
    void aRefreshOutweighsTheTimeoutOfAnEarlierNotify() {
        Call call = watching(alice, group.byGroupId()).answering(Call.SILENCE);
        String next = replace(group.named("Renamed"));
        call.next();

        subscribe(call.answering(200)).send().expect(200);
        server().sip().timeOut();

        assertThat(call.next().changes()).containsExactly(">" + next);
    }

    @Test
    void aFetchGetsTheStateOnce() {
        Call call = call(alice);
        subscribe(call)
                .header("Expires", 0)
                .token(token(alice))
                .resources(group.byGroupId())
                .send()
                .expect(200);

        Message only = call.next();
        assertThat(only.header("Subscription-State")).startsWith("terminated");
        assertThat(only.changes()).containsExactly(">" + etag);
        awaitRemoval(call);
    }

    @Test
    void aSubscriptionExpires() {
        Call call = call(alice);
        subscribe(call)
                .header("Expires", 60)
                .token(token(alice))
                .resources(group.byGroupId())
                .send()
                .expect(200);

        assertThat(call.next().header("Subscription-State")).startsWith("active");
        awaitQuiet(call);

        skip(Duration.ofSeconds(60));

        assertThat(call.next().header("Subscription-State")).isEqualTo("terminated;reason=timeout");
        awaitRemoval(call);
    }

    @Test
    void aSubscriberThatSays481IsRemoved() {
        Call call = watching(alice, group.byGroupId()).answering(481);

        replace(group.named("Renamed"));

        awaitRemoval(call);
    }

    @Test
    void aNotifyThatFailsForNowIsFollowedByTheFullState() {
        Call call = watching(alice, group.byGroupId()).answering(503);
        String next = replace(group.named("Renamed"));
        Message failed = call.next();
        call.answering(200);

        Message retry = call.next();
        assertThat(retry.changes()).containsExactly(">" + next);
        assertThat(retry.sequence()).isGreaterThan(failed.sequence());
    }

    @Test
    void changesDuringAnOutstandingNotifyFollowIt() {
        Call call = watching(alice, group.byGroupId()).answering(Call.SILENCE);
        String second = replace(group.named("Two"));
        assertThat(call.next().changes()).containsExactly(etag + ">" + second);
        replace(group.named("Three"));
        String fourth = replace(group.named("Four"));

        call.release();

        assertThat(call.next().changes()).containsExactly(second + ">" + fourth);
    }

    @Test
    void oneForbiddenResourceRefusesTheWholeRequest() {
        GroupXml closed = GroupXml.of(bob);
        create(closed);
        Call call = call(alice);

        subscribe(call)
                .token(token(alice))
                .resources(group.byGroupId(), closed.byGroupId())
                .send()
                .expect(403, closed.id());
        subscribe(call)
                .token(token(alice))
                .resources(GroupXml.of().byGroupId())
                .send()
                .expect(403);

        assertThat(server().sql("select id from subscription where call_id = ?", call.id()))
                .isEmpty();
        assertThat(server().sip().sent(call.id())).isEmpty();
    }

    @Test
    void aRemovedMemberLosesThatGroupAndKeepsTheOthers() {
        GroupXml other = GroupXml.of(alice);
        String otherTag = create(other);
        Call call = watching(alice, group.byGroupId(), other.byGroupId());

        replace(group.members(bob));
        Message lostOne = call.next();
        assertThat(lostOne.changes()).containsExactly(etag + ">");
        assertThat(lostOne.header("Subscription-State")).startsWith("active");

        replace(group.members(bob).named("Not for her"));
        awaitQuiet(call);
        replace(other.members(bob));
        Message lostAll = call.next();
        assertThat(lostAll.changes()).containsExactly(otherTag + ">");
        assertThat(lostAll.header("Subscription-State")).isEqualTo("terminated;reason=rejected");
        assertThat(lostAll.sequence()).isEqualTo(lostOne.sequence() + 1);
    }

    @Test
    void aSubscriptionMadeDuringWritesEndsAtTheLastVersion() {
        SipAgent agent = tcp();
        List<Call> calls =
                Stream.generate(() -> agent.call(alice, PROXY)).limit(10).toList();
        atOnce(
                20,
                i -> i < 10
                        ? subscribe(calls.get(i))
                                .token(token(alice))
                                .resources(group.byGroupId())
                                .send()
                                .expect(200)
                        : as(owner)
                                .put(group.in(owner), group.named("Writer " + i))
                                .expect(200));
        String last = as(owner).get(group.byGroupId()).etag();

        for (Call call : calls) {
            String known = "";
            while (!known.equals(last)) {
                String change = call.next().changes().get(0);
                assertThat(change).startsWith(known + ">");
                known = change.substring(change.indexOf('>') + 1);
            }
        }
    }
}
