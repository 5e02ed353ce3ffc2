package mcx.gms.it;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import mcx.gms.it.rig.Login;
import mcx.gms.it.rig.Login.Tokens;
import mcx.gms.it.rig.Scenario;
import mcx.gms.it.rig.Xcap;
import org.junit.jupiter.api.Order;
import org.junit.jupiter.api.Test;

/** Any node takes any step of the trial login. */
@Order(Site.CLUSTER)
class ClusterLoginIT extends ClusterTest {

    @Test
    void theNodesShareOneKeyAndRedeemACodeOnce() {
        cluster.revive();
        Login atA = Login.at(cluster.a);
        List<Login> nodes = List.of(atA, atA.movedTo(cluster.b));
        String password = Login.newPassword(cluster.b, alice);
        write(cluster.a, "Shared");

        assertThat(Scenario.atOnce(
                                2,
                                i -> nodes.get(i)
                                        .http()
                                        .get("/idms/jwks")
                                        .expect(200)
                                        .body())
                        .stream()
                        .distinct())
                .hasSize(1);
        String code = atA.code(alice, password);
        assertThat(Scenario.atOnce(6, i -> nodes.get(i % 2).redeem(code).status()))
                .containsOnly(200, 400)
                .containsOnlyOnce(200);

        Tokens ofB = Tokens.of(nodes.get(1).redeem(atA.code(alice, password)));
        assertThat(atA.verified(ofB.id()).get("iss").asText()).isEqualTo("http://gms.example.com/idms");
        new Xcap(cluster.a).bearer(ofB.access()).get(group.byGroupId()).expect(200);
        new Xcap(cluster.b)
                .bearer(Tokens.of(atA.refresh(ofB.refresh())).access())
                .get(group.byGroupId())
                .expect(200);
    }
}
