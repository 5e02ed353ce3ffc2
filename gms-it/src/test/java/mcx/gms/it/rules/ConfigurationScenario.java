package mcx.gms.it.rules;

import java.util.List;
import java.util.stream.IntStream;
import mcx.gms.it.quick.QuickTest;
import mcx.gms.it.rig.Admin;
import mcx.gms.it.rig.Message;

/** The addresses of the configuration documents, and what tests read from them. */
abstract class ConfigurationScenario extends QuickTest {
    static final String CMS = "sip:cms-proxy@example.com";
    static final String INITIAL = "org.3gpp.mcptt.ue-init-config/users/mcptt_UE_id/mcptt_UE_id";
    static final String UE = "org.3gpp.mcptt.ue-config/users/mcptt_UE_id/mcptt_UE_id";
    static final String SERVICE = "org.3gpp.mcptt.service-config/global/service-config.xml";
    static final String LIST_RIGHT = "on-network-allow-getting-member-list";

    static String profileOf(String user) {
        return "org.3gpp.mcptt.user-profile/users/" + user + "/mcptt-user-profile-1.xml";
    }

    static String naming(String user) {
        return "<cp:identity><cp:one id='" + user + "'/></cp:identity>";
    }

    /** The IDs in one of a profile's lists. */
    static List<String> listed(Message profile, String list) {
        return profile.xml().elements(list).stream()
                .map(element -> element.getElementsByTagName("uri-entry"))
                .flatMap(ids -> IntStream.range(0, ids.getLength())
                        .mapToObj(i -> ids.item(i).getTextContent()))
                .toList();
    }

    Message profile(String user) {
        return as(user).get(profileOf(user)).expect(200);
    }

    List<String> groupsOf(String user) {
        return listed(profile(user), "MCPTTGroupInfo");
    }

    Admin admin() {
        return Admin.first(server());
    }

    String tokenWith(String user, String scope) {
        return ISSUER.token(user, claims -> claims.claim("scope", scope));
    }
}
