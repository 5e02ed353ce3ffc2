package mcx.gms.deploy.check;

import static mcx.gms.deploy.check.Steps.require;

import java.net.URI;
import java.util.List;
import java.util.Optional;
import mcx.gms.identity.McpttId;
import mcx.gms.login.Endpoint;
import mcx.gms.xcap.DocumentSelector.Configuration;

/** What a radio learns before anybody has logged in (TS 24.484 7.2). */
final class InitialConfiguration {
    private static final String SERVERS = "on-network/App-Server-Info/";
    private static final String CMS_ROOT = "on-network/CMS-XCAP-root-URI";

    private final XcapProbe xcap;
    private final ConfigurationDocument document;

    /** Fetches it. */
    InitialConfiguration(CheckedServer server, String device) {
        xcap = XcapProbe.anonymous(server.root());
        document = ConfigurationDocument.fetch(
                xcap,
                new Configuration(Configuration.INITIAL_AUID, Optional.of("sip:" + device), device).uri(),
                "mcptt-UE-initial-configuration");
        for (String root : List.of(CMS_ROOT, "on-network/GMS-XCAP-root-URI")) {
            require(
                    server.root().equals(server.origin() + url(root).getRawPath()),
                    root + " is " + url(root) + ", whose path is not that of gms.xcap.root");
        }
        document.requireProtectionAsSet(
                server.settings(),
                "on-network/integrity-protection-enabled",
                "on-network/confidentiality-protection-enabled");
    }

    void fetchDefaultProfile() {
        String user = document.attribute("Default-user-profile", "User-ID");
        String name = "mcptt-user-profile-" + document.attribute("Default-user-profile", "user-profile-index") + ".xml";
        ConfigurationDocument profile = ConfigurationDocument.fetch(
                xcap,
                new Configuration(Configuration.PROFILE_AUID, Optional.of(user), name).uri(),
                "mcptt-user-profile");
        require(
                profile.all(RadioDocuments.GROUPS).isEmpty(),
                "The default profile shows groups to a reader without a token");
    }

    /** Whether both endpoints are the trial login's, where the documents are. A password must go nowhere else. */
    boolean namesTrialLogin() {
        return authorisationEndpoint().equals(url(CMS_ROOT).resolve(Endpoint.AUTHORIZATION.path()))
                && tokenEndpoint().equals(url(CMS_ROOT).resolve(Endpoint.TOKEN.path()));
    }

    URI authorisationEndpoint() {
        return url(SERVERS + "idms-auth-endpoint");
    }

    URI tokenEndpoint() {
        return url(SERVERS + "idms-token-endpoint");
    }

    /** Where subscriptions to configuration documents go. */
    McpttId cms() {
        return new McpttId(document.text(SERVERS + "cms"));
    }

    /** Where subscriptions to groups go. */
    McpttId gms() {
        return new McpttId(document.text(SERVERS + "gms"));
    }

    private URI url(String path) {
        return CheckedServer.url(document.text(path));
    }
}
