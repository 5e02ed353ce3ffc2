package mcx.gms.it;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import mcx.gms.it.rig.Admin;
import org.junit.jupiter.api.Order;
import org.junit.jupiter.api.Test;

/** All nodes agree on a user's compatibility profile. */
@Order(Site.CLUSTER)
class ClusterCompatibilityIT extends ClusterTest {

    @Test
    void aChangeOnOneNodeHoldsOnTheOtherWhenItIsAcknowledged() {
        cluster.revive();
        cluster.as(owner, cluster.a)
                .put(group.in(owner), group.with("<gi:on-network-hang-timer>PT5S</gi:on-network-hang-timer>"))
                .expect(201);

        for (String profile : List.of("mcop", "standard", "mcop")) {
            Admin.first(cluster.a)
                    .send("PUT", "users/" + alice + "/profile", "{'compatibility':'" + profile + "'}")
                    .expect(200);

            assertThat(read(cluster.b).expect(200).body().contains("PT5S"))
                    .as(profile)
                    .isEqualTo(profile.equals("standard"));
        }
    }
}
