package mcx.gms.it;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.Random;
import java.util.stream.IntStream;
import mcx.gms.it.rig.Call;
import mcx.gms.it.rig.GroupXml;
import mcx.gms.it.rig.Xcap;
import org.junit.jupiter.api.Test;

/** Long and mangled URIs, and large messages. */
class LimitsIT extends WireTest {
    private final GroupXml group = GroupXml.of(alice);

    @Test
    void twentyThousandMembersFit() {
        String[] members = IntStream.range(0, 20_000)
                .mapToObj(i -> "sip:handheld-radio-" + i + "@fire.example.com")
                .toArray(String[]::new);
        String xml = group.members(members)
                .toString()
                .replace("</entry>", "<gi:on-network-required/><gi:user-priority>100</gi:user-priority></entry>");
        as(owner).put(group.in(owner), Xcap.GROUP_TYPE, xml).expect(201);

        assertThat(as(members[19_999]).get(group.byGroupId()).xml().values("entry", "uri"))
                .containsExactly(members[19_999]);
    }

    @Test
    void urisAndListsAreLimited() {
        create(group);
        String longUri = group.byGroupId() + "/~~/group" + "/a".repeat(1024);
        Call call = tcp().call(owner, PROXY);

        as(owner).get(longUri).expect(414, "gms.limits.uri-length");
        subscribe(call).token(token(owner)).resources(longUri).send().expect(400, "gms.limits.uri-length");
        String[] many = IntStream.rangeClosed(0, 1000)
                .mapToObj(i -> group.in(owner) + i)
                .toArray(String[]::new);
        subscribe(call).token(token(owner)).resources(many).send().expect(413, "gms.limits.entries-per-subscribe");
        subscribe(call)
                .token(token(owner))
                .resources(Arrays.copyOf(many, 1000))
                .send()
                .expect(200);
    }

    @Test
    void mangledUrisAreRefusedWithoutAServerError() {
        create(group);
        String valid = group.entryOf(alice) + "/@uri" + GroupXml.GI;
        String noise = "%/[]\"'@~?;()^:*&=\\{}|<>`#é";
        Random random = new Random(1);

        for (int i = 0; i < 400; i++) {
            StringBuilder uri = new StringBuilder(valid);
            random.ints(1 + random.nextInt(3), 0, valid.length())
                    .forEach(at -> uri.setCharAt(at, noise.charAt(random.nextInt(noise.length()))));
            assertThat(as(owner).get(uri.toString()).status()).as("%s", uri).isIn(200, 400, 404);
        }
    }
}
