package mcx.gms.it;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import mcx.gms.it.rig.Call;
import mcx.gms.it.rig.Cluster;
import mcx.gms.it.rig.Installation;
import mcx.gms.it.rig.Management;
import mcx.gms.it.rig.Message;
import mcx.gms.it.rig.Radio;
import mcx.gms.it.rig.SipAgent;
import mcx.gms.it.rig.Sql;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Order;
import org.junit.jupiter.api.Test;

/** Two healthy nodes as one server, and one of them drained. */
@Order(Site.CLUSTER)
class ClusterIT extends ClusterTest {
    private final Installation a = cluster.a;
    private final Installation b = cluster.b;

    @BeforeEach
    void startBothNodes() {
        cluster.revive();
    }

    @Test
    void aWriteOnOneNodeIsReadAtOnceOnTheOther() {
        for (int round = 0; round < 20; round++) {
            Installation writer = cluster.nodes().get(round / 5 % 2);

            String etag = write(writer, "Round " + round);

            Message read = read(writer == a ? b : a).expect(200);
            assertThat(read.etag()).isEqualTo(etag);
            assertThat(read.xml().texts("display-name")).contains("Round " + round);
        }
        cluster.as(owner, a).delete(group.in(owner)).expect(200);
        read(b).expect(404);
    }

    @Test
    void bothNodesServeTheSameConfigurationAndTellOfEachOthersChanges() {
        String profile = "org.3gpp.mcptt.user-profile/users/" + alice + "/mcptt-user-profile-1.xml";
        List<String> documents = List.of(
                "org.3gpp.mcptt.ue-init-config/users/sip:device/device",
                "org.3gpp.mcptt.ue-config/users/" + alice + "/device",
                "org.3gpp.mcptt.service-config/global/service-config.xml",
                profile);
        String before = cluster.as(alice, a).get(profile).expect(200).etag();
        Call call = keep(SipAgent.tcp(a)).call(alice, Cluster.PROXY);
        cluster.subscribe(call, alice, profile).send().expect(200);
        assertThat(call.next().changes()).containsExactly(">" + before);

        for (String name : List.of("Patrol", "Renamed")) {
            write(b, name);
            Message read = cluster.as(alice, a).get(profile).expect(200);
            assertThat(read.xml().at("MCPTTGroupInfo/entry/display-name")).containsExactly(name);
            assertThat(call.next().changes()).containsExactly(before + ">" + read.etag());
            before = read.etag();
            for (String document : documents) {
                assertThat(cluster.as(alice, a).get(document).expect(200).etag())
                        .as(document)
                        .isEqualTo(
                                cluster.as(alice, b).get(document).expect(200).etag());
            }
        }
    }

    @Test
    void behindABalancerEitherNodeServesADialog() {
        String etag = write(a, "Before");
        Call call = keep(SipAgent.udp(cluster.balancer)).call(alice, Cluster.PROXY);
        String contact = subscribe(call).send().expect(200).header("Contact").replaceAll("^<|>.*", "");
        List<Message> notifies = new ArrayList<>(List.of(call.next()));

        for (int refresh = 0; refresh < 4; refresh++) {
            cluster.awaitQuiet(alice);
            Cluster.refresh(call).uri(contact).send().expect(200);
            notifies.add(call.next());
        }

        String balancer = "127.0.0.1:" + cluster.balancer.port();
        assertThat(contact).contains(balancer);
        assertThat(notifies)
                .anyMatch(notify -> isFrom(a, notify))
                .anyMatch(notify -> isFrom(b, notify))
                .allMatch(notify -> notify.header("Contact").contains(balancer))
                .allMatch(notify -> notify.changes().equals(List.of(">" + etag)));
        assertThat(notifies).extracting(Message::sequence).isSorted().doesNotHaveDuplicates();
        Cluster.refresh(call).uri(contact).header("Expires", 0).send().expect(200);
        assertThat(call.next().header("Subscription-State")).startsWith("terminated");
        Cluster.refresh(call).uri(contact).send().expect(481);
    }

    @Test
    void aRadioLogsOnAtOneNodeAndAffiliatesAtTheOther() {
        write(a, "Patrol");
        SipAgent agent = keep(SipAgent.udp(a));
        Radio radio = new Radio(agent, alice, cluster.token(alice)).logOn();
        Call status = radio.watch(alice);

        agent.turnTo(b.sipPort());
        radio.publish(group.id()).send().expect(200);

        radio.expect(status, group.id(), "affiliating", "affiliated");
    }

    /** The subscriber has no listening port, so only the node with its connection can reach it. */
    @Test
    void aSubscriberConnectedToOneNodeHearsOfWritesOnTheOther() {
        String before = write(b, "Before");
        Call call = watching(keep(SipAgent.tcp(a)).call(alice, Cluster.PROXY));

        for (int round = 0; round < 5; round++) {
            String after = write(b, "Round " + round);

            assertThat(call.next().changes()).containsExactly(before + ">" + after);
            before = after;
        }
    }

    @Test
    void aSuspendedNodeFinishesItsWorkAndTakesNoMore() {
        Management management = new Management(a);
        String before = write(a, "Before");
        Call call = call(a).answering(Call.SILENCE);
        subscribe(call).send().expect(200);
        assertThat(isFrom(a, call.next())).isTrue();
        Sql.Held lock = lockGroup();
        CompletableFuture<String> running = meanwhile(() -> write(a, "After"));
        awaitBlockedWriter();

        keep(management::resume);
        CompletableFuture<Void> drained =
                CompletableFuture.runAsync(management::suspend, work -> new Thread(work).start());
        await().until(() -> read(a).status() != 200 && !management.isReady());

        read(a).expectRetryAfter(503);
        await().untilAsserted(
                        () -> subscribe(call(a)).header("Expires", 0).send().expectRetryAfter(503));
        assertThat(drained).as("a request is still running").isNotDone();
        lock.close();
        call.release();
        String after = running.join();
        drained.join();

        Message notify = call.next();
        assertThat(notify.changes())
                .as("the answer to the first NOTIFY was recorded")
                .containsExactly(before + ">" + after);
        assertThat(isFrom(b, notify)).as("the other node notifies").isTrue();

        management.resume();
        await().until(management::isReady);
        assertThat(read(a).expect(200).etag()).isEqualTo(after);
        subscribe(call(a)).send().expect(200);
    }
}
