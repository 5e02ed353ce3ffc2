package mcx.gms.it;

import static java.nio.charset.StandardCharsets.UTF_8;
import static mcx.gms.it.rig.Xcap.GROUP_TYPE;
import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import mcx.gms.it.rig.GroupXml;
import mcx.gms.it.rig.Message;
import mcx.gms.it.rig.Xcap;
import org.junit.jupiter.api.Test;

/** Whole group documents over XCAP: methods, conditions and bodies. */
class GroupDocumentsIT extends WireTest {
    private final GroupXml group = GroupXml.of(alice, bob);
    private final String path = group.in(owner);

    @Test
    void aDocumentIsCreatedReadReplacedAndDeleted() {
        String text = group.named("Löschzug 消防 <!-- kept -->").toString().replace("<list>", "<list  >");
        String first = as(owner)
                .put(path, GROUP_TYPE + "; charset=\"utf-8\"", text)
                .expect(201)
                .etag();

        for (String address : List.of(path, group.byGroupId())) {
            Message read = as(owner).get(address).expect(200);
            assertThat(read.body()).isEqualTo(text);
            assertThat(read.etag()).isEqualTo(first);
            assertThat(read.header("Content-Type")).isEqualTo(GROUP_TYPE);
        }
        assertThat(replace(group)).isNotEqualTo(first);
        as(owner).delete(path).expect(200);
        as(owner).get(path).expect(404);
        as(owner).get(group.byGroupId()).expect(404);
        as(owner).delete(path).expect(404);
    }

    @Test
    void conditionalRequestsFollowTheEntityTag() {
        as(owner).with("If-Match", "*").put(path, group).expect(412, "does not exist");
        String etag = as(owner)
                .with("If-None-Match", "*")
                .put(path, group)
                .expect(201)
                .etag();
        as(owner).with("If-None-Match", "*").put(path, group).expect(412);

        assertThat(as(owner)
                        .with("If-None-Match", "\"x\", W/\"" + etag + "\"")
                        .get(path)
                        .expect(304)
                        .etag())
                .isEqualTo(etag);
        as(owner).with("If-None-Match", "\"x\"").get(path).expect(200);
        as(owner).with("If-Match", "\"x\"").get(path).expect(412);
        as(owner).with("If-Match", "W/\"" + etag + "\"").put(path, group).expect(412);
        as(owner).with("If-Match", "\"x\"").delete(path).expect(412, etag);
        as(owner).with("If-Match", "\"" + etag + "\"").delete(path).expect(200);
    }

    @Test
    void aWrongMediaTypeOrAnOversizedBodyStoresNothing() {
        as(owner)
                .put(path, "application/x-www-form-urlencoded", group.toString())
                .expect(415, GROUP_TYPE);
        Xcap typed = as(owner).with("Content-Type", GROUP_TYPE);
        typed.with("Content-Length", "9000000").send("PUT", path, new byte[0]).expect(413, "gms.limits.document-bytes");
        int size = (8 << 20) + 1;
        byte[] chunked = (Integer.toHexString(size) + "\r\n" + " ".repeat(size) + "\r\n0\r\n\r\n").getBytes(UTF_8);
        typed.with("Transfer-Encoding", "chunked").send("PUT", path, chunked).expect(413);

        as(owner).get(path).expect(404);
    }

    @Test
    void otherAddressesAndMethodsAreRefused() {
        as(owner).get("pres-rules/users/" + owner + "/index").expect(404, "not supported");
        as(owner).get("org.openmobilealliance.groups/users").expect(404);
        as(owner).get("org.openmobilealliance.groups/users/nobody/index").expect(400, "SIP or tel URI");
        as(owner).put(path + "/below", group).expectConflict("no-parent", "subdirectories");
        assertThat(as(owner).send("PATCH", path, new byte[0]).expect(405).header("Allow"))
                .contains("PUT");
    }
}
