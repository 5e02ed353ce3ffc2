package mcx.gms.it;

import static org.assertj.core.api.Assertions.assertThat;

import mcx.gms.it.rig.Control;
import mcx.gms.it.rig.GroupXml;
import mcx.gms.it.rig.Handset;
import mcx.gms.it.rig.Installation;
import mcx.gms.it.rig.Leg;
import mcx.gms.it.rig.Radio;
import mcx.gms.it.rig.SipAgent;
import mcx.gms.it.rig.Talkgroups;
import org.junit.jupiter.api.Order;
import org.junit.jupiter.api.Test;

/** A call on one node, and what is written on the other. */
@Order(Site.CLUSTER)
class ClusterCallsIT extends ClusterTest {
    @Test
    void aMemberWhoAffiliatesAtTheOtherNodeIsInvited() {
        cluster.revive();
        String bob = newUser("bob");
        String carol = newUser("carol");
        GroupXml talkgroup = Talkgroups.open(GroupXml.of(alice, bob, carol));
        cluster.as(owner, cluster.a).put(talkgroup.in(owner), talkgroup).expect(201);
        handset(bob, cluster.a).affiliate(talkgroup.id());
        Handset late = handset(carol, cluster.b);
        Leg call = handset(alice, cluster.a).affiliate(talkgroup.id()).call(talkgroup.id());
        call.talk(1);

        late.affiliate(talkgroup.id());

        assertThat(isFrom(cluster.a, late.invited().invite())).isTrue();
        assertThat(late.next(Control.Kind.TAKEN).text(4)).isEqualTo(alice);
        call.release();
    }

    private Handset handset(String user, Installation node) {
        SipAgent agent = SipAgent.udp(node);
        Handset handset = keep(new Handset(new Radio(agent, user, cluster.token(user)).logOn()));
        keep(agent);
        return handset;
    }
}
