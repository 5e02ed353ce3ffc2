package mcx.gms.it;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.sun.net.httpserver.HttpServer;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.util.List;
import java.util.Set;
import java.util.UUID;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Predicate;
import java.util.stream.Stream;
import mcx.gms.it.rig.Admin;
import mcx.gms.it.rig.Call;
import mcx.gms.it.rig.Cluster;
import mcx.gms.it.rig.Gmop;
import mcx.gms.it.rig.GroupXml;
import mcx.gms.it.rig.KeyRing;
import mcx.gms.it.rig.Message;
import mcx.gms.it.rig.SipAgent;
import mcx.gms.it.rig.Sql;
import mcx.gms.it.rig.Xcap;
import org.junit.jupiter.api.Order;
import org.junit.jupiter.api.Test;

/** What a killed node leaves undone, the other does. */
@Order(Site.CLUSTER + 4)
class TakeoverIT extends ClusterTest {
    /** The design's 5 s, and as much again for a slow host. The stored leases are held to the design without slack. */
    private static final double SECONDS = 10;

    private final String bob = newUser("bob");
    private final String carol = newUser("carol");
    private final Set<String> held = ConcurrentHashMap.newKeySet();
    private final Set<String> unmarked = ConcurrentHashMap.newKeySet();
    private volatile Predicate<String> silentTo = request -> false;

    @Test
    void notificationsExpiriesRegroupsAndSuspensionsAreTakenOver() throws IOException {
        cluster.revive();
        playPartner();
        String etag = write(cluster.a, "Watched");
        cluster.sql("insert into user_profile (mcptt_id, allow_regroup) values (?, true)", owner);
        Xcap dispatcher = cluster.as(owner, cluster.a);
        GroupXml tornDown = temporaryGroup();
        GroupXml halfFormed = temporaryGroup();
        await().until(() -> Gmop.form(dispatcher, owner, tornDown).status() == 200);

        GroupXml ofBob = keyedGroupOf(bob);
        GroupXml ofCarol = keyedGroupOf(carol);
        suspendAtOneNodeAndBeRefusedAtTheOther(ofBob);

        Call unanswered = call(cluster.a).answering(Call.SILENCE);
        subscribe(unanswered).send().expect(200);
        Message first = unanswered.next();
        Call expiring = call(cluster.a);
        Sql.Held lock =
                keep(cluster.database.sql().hold("select 1 from document where group_id = ? for update", ofCarol.id()));
        meanwhile(() -> Admin.first(cluster.a).send("POST", "users/" + carol + "/suspend"));
        awaitBlockedWriter();
        silentTo = request -> request.startsWith("DELETE") || request.contains("group-regroup-notification");
        meanwhile(() -> dispatcher.delete(tornDown.in(owner)));
        meanwhile(() -> Gmop.form(dispatcher, owner, halfFormed));
        await().until(() -> held.containsAll(List.of(tornDown.id(), halfFormed.id())));
        subscribe(expiring).header("Expires", 3).send().expect(200);
        expiring.next();
        unanswered.answering(200);

        cluster.a.crash();
        long killed = System.nanoTime();
        silentTo = request -> false;
        unmarked.clear();
        assertThat(hasKeyInForce(ofCarol)).isTrue();
        lock.close();

        assertThat(isFrom(cluster.a, first)).isTrue();
        assertThat(cluster.sql("""
                select max(until) <= clock_timestamp() + interval '4 s' from (
                    select lease_until from subscription union all select lease_until from errand
                    union all select held_until from regroup) as leases(until)""")).isEqualTo("t");
        CompletableFuture<Double> regroups = meanwhile(() -> {
            await().until(() -> unmarked.containsAll(List.of(tornDown.id(), halfFormed.id())));
            return report("Node killed: its tear-down finished and its formation undone", killed);
        });
        Message last = Stream.generate(expiring::next)
                .filter(notify -> notify.header("Subscription-State").startsWith("terminated"))
                .findFirst()
                .orElseThrow();
        assertThat(report("Node killed: a subscription of 3 s ended", killed)).isLessThan(SECONDS);
        Message repeated = unanswered.next();
        assertThat(report("Node killed: its unanswered NOTIFY repeated", killed))
                .isLessThan(SECONDS);
        assertThat(regroups.join()).isLessThan(SECONDS);

        assertThat(List.of(last, repeated)).allMatch(notify -> isFrom(cluster.b, notify));
        assertThat(repeated.changes()).containsExactly(">" + etag);
        assertThat(repeated.sequence()).isGreaterThan(first.sequence());
        await().until(() -> cluster.b.metric("gms_regroups_unfinished") == 0);
        Gmop.form(cluster.as(owner, cluster.b), owner, halfFormed).expect(200);

        await().until(() -> cluster.sql("select complete from suspension where mcptt_id = ?", carol)
                .equals("t"));
        assertThat(hasKeyInForce(ofCarol)).isFalse();
        cluster.as(carol, cluster.b).get(ofCarol.byGroupId()).expect(403, "is suspended");
        cluster.as(bob, cluster.b).get(ofBob.byGroupId()).expect(403, "is suspended");
    }

    private void suspendAtOneNodeAndBeRefusedAtTheOther(GroupXml ofBob) {
        Call his = keep(SipAgent.udp(cluster.b)).call(bob, Cluster.PROXY);
        cluster.subscribe(his, bob, ofBob.byGroupId()).send().expect(200);
        his.next();
        Xcap radio = cluster.as(bob, cluster.b);
        radio.get(ofBob.byGroupId()).expect(200);

        Admin.first(cluster.a).send("POST", "users/" + bob + "/suspend").expect(200);

        radio.get(ofBob.byGroupId()).expect(403, "is suspended");
        assertThat(hasKeyInForce(ofBob)).isFalse();
        assertThat(his.next().header("Subscription-State")).isEqualTo("terminated;reason=rejected");
    }

    private GroupXml keyedGroupOf(String member) {
        GroupXml keyed = GroupXml.of(member);
        cluster.as(owner, cluster.a).put(keyed.in(owner), keyed).expect(201);
        cluster.subscribe(keep(SipAgent.udp(cluster.b)).call(member, Cluster.PROXY), member, KeyRing.address(keyed))
                .send()
                .expect(200);
        await().until(() -> hasKeyInForce(keyed));
        return keyed;
    }

    private static boolean hasKeyInForce(GroupXml keyed) {
        return !cluster.sql("select 1 from group_key where group_id = ? and not revoked", keyed.id())
                .isEmpty();
    }

    /** Of an own group and one of the partner. */
    private GroupXml temporaryGroup() {
        GroupXml own = GroupXml.of(alice);
        cluster.as(owner, cluster.a).put(own.in(owner), own).expect(201);
        return Gmop.combining(GroupXml.of(), own.id(), "sip:" + UUID.randomUUID() + "@partner.example");
    }

    /** It agrees to everything that it is not silent to, and notes the temporary group that each request is about. */
    private void playPartner() throws IOException {
        HttpServer partner =
                HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), cluster.partnerPort), 0);
        partner.createContext("/", exchange -> {
            String temporary = exchange.getRequestURI().getPath().replaceAll(".*=\"|\"].*", "");
            if (silentTo.test(exchange.getRequestMethod()
                    + new String(exchange.getRequestBody().readAllBytes(), UTF_8))) {
                held.add(temporary);
                return;
            }
            if (exchange.getRequestMethod().equals("DELETE")) {
                unmarked.add(temporary);
            }
            exchange.sendResponseHeaders(200, -1);
            exchange.close();
        });
        partner.start();
        keep(() -> partner.stop(0));
    }
}
