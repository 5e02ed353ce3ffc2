package mcx.gms.it;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.stream.IntStream;
import mcx.gms.it.rig.Admin;
import mcx.gms.it.rig.Call;
import mcx.gms.it.rig.Gmop;
import mcx.gms.it.rig.GroupXml;
import mcx.gms.it.rig.Message;
import mcx.gms.it.rig.Xcap;
import mcx.gms.it.rig.Xml;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The configuration documents, judged by the schemas of TS 24.484. */
@Tag("interop")
class ConfigurationSchemasIT extends WireTest {

    private static final String ODD_NAME = "Löschzug <1> & \\u0022Вода\\u0022 ]]> 消防 🚒";

    private final Admin admin = Admin.first(SERVER);

    private static Xml valid(Message response) {
        PublishedSchemasIT.assertValid(response.expect(200));
        return response.xml();
    }

    private static String profileOf(String user) {
        return "org.3gpp.mcptt.user-profile/users/" + user + "/mcptt-user-profile-1.xml";
    }

    /** Validates the user's documents and their NOTIFY, and gives the profile as the user gets it. */
    private Xml documentsOf(String user) {
        String device = "org.3gpp.mcptt.ue-config/users/mcptt_UE_id/";
        valid(as(user).get(device + "mcptt_UE_id"));
        valid(as(MCS_SERVER).get(profileOf(user)));
        Call call = subscribed(user, device, profileOf(user));
        PublishedSchemasIT.assertValid(call.next());
        return valid(as(user).get(profileOf(user)));
    }

    @Test
    void theDocumentsThatAreAboutNobodyAreValid() {
        Xml initial = valid(new Xcap(SERVER).get("org.3gpp.mcptt.ue-init-config/users/sip:urn:uuid:1/urn:uuid:1"));
        valid(new Xcap(SERVER)
                .get(profileOf(initial.values("Default-user-profile", "User-ID").get(0))));
        valid(as(alice).get("org.3gpp.mcptt.service-config/global/service-config.xml"));

        assertThat(PublishedSchemasIT.faultIn(initial.text().replace("<T100>", "<T100>999")))
                .as("the schemas are in force")
                .isPresent();
    }

    @ParameterizedTest
    @ValueSource(strings = {"standard", "mcop"})
    void aUsersDocumentsAreValidWithNoGroupAndWithMany(String compatibility) {
        admin.send("PUT", "users/" + alice + "/profile", "{'compatibility':'" + compatibility + "'}")
                .expect(200);
        assertThat(documentsOf(alice).at("MCPTTGroupInfo/entry")).isEmpty();

        List<String> groups =
                IntStream.range(0, 30).mapToObj(i -> groupOf(alice)).toList();
        Gmop.form(as(owner), owner, Gmop.combining(GroupXml.of(), groups.get(0), groups.get(1)))
                .expect(200);
        assertThat(documentsOf(alice).at("MCPTTGroupInfo/entry")).hasSize(31);

        admin.send(
                        "PUT",
                        "users/" + alice + "/profile",
                        "{'maxAffiliations':2,'regroup':true,'implicitGroups':['%s','%s']}"
                                .formatted(groups.get(2), groups.get(3)))
                .expect(200);
        assertThat(documentsOf(alice).at("ImplicitAffiliations/entry")).hasSize(2);
    }

    @ParameterizedTest
    @ValueSource(strings = {"sip:o&n+e=$%C3%A9-{n}@example.com", "tel:+1555{n}"})
    void oddNamesAndIdentitiesStayText(String form) {
        String user = form.replace("{n}", String.valueOf(System.nanoTime() % 1_000_000_000));
        String inPath = user.replace("%", "%25");
        String group = groupOf(bob);
        admin.send("PUT", "users/" + inPath + "/profile", "{'name':'" + ODD_NAME + "'}")
                .expect(200);
        admin.send("PATCH", "groups/" + group, "{'name':'" + ODD_NAME + "'}").expect(200);
        admin.send("PUT", "groups/" + group + "/members/" + inPath, "{}").expect(204);

        valid(as(user).get("org.3gpp.mcptt.ue-config/users/" + inPath + "/index"));
        Xml profile = valid(as(user).get(profileOf(inPath)));
        assertThat(List.of(profile.one("Name"), profile.one("MCPTTGroupInfo/entry/display-name")))
                .containsOnly(ODD_NAME.replace("\\u0022", "\""));
    }

    @Test
    void theProfileOfASuspendedUserIsValid() {
        groupOf(alice);
        admin.send("POST", "users/" + alice + "/suspend").expect(200);

        assertThat(valid(as(MCS_SERVER).get(profileOf(alice))).one("Status")).isEqualTo("false");
    }
}
