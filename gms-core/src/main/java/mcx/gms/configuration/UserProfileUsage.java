package mcx.gms.configuration;

import jakarta.inject.Inject;
import jakarta.inject.Singleton;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import mcx.gms.config.CmsSettings;
import mcx.gms.config.Settings;
import mcx.gms.identity.McpttId;
import mcx.gms.server.Refusal;
import mcx.gms.user.UserProfile;
import mcx.gms.xcap.DocumentSelector;
import mcx.gms.xcap.GeneratedDocument;
import mcx.gms.xcap.GeneratedUsage;

/** The MCPTT user profile (TS 24.484 8.3). Each user has one. That of {@link #ANYBODY} is the default profile, which is empty. */
@Singleton
final class UserProfileUsage extends GeneratedUsage {
    static final int INDEX = 1;

    /** N4 and N6. The server sets no limit of its own, and the schemas want one. */
    static final int SIMULTANEOUS_CALLS = 4;

    private static final String NAME = "mcptt-user-profile-" + INDEX + ".xml";
    private static final String NAMESPACE = "urn:3gpp:mcptt:user-profile:1.0";

    private final UserDocuments documents;
    private final Settings settings;

    @Inject
    UserProfileUsage(UserDocuments documents, Settings settings) {
        super(DocumentSelector.Configuration.PROFILE_AUID, NAMESPACE);
        this.documents = documents;
        this.settings = settings;
    }

    @Override
    public McpttId subject(McpttId reader, DocumentSelector.Configuration address) {
        McpttId owner = address.xui()
                .flatMap(McpttId::tryParse)
                .orElseThrow(() -> Refusal.notFound(
                        "A user profile is in the tree of an MCPTT ID, not at " + Refusal.quote(address.path())));
        return owner.equals(ANYBODY) ? owner : Trees.requireOpen(reader, owner, settings);
    }

    @Override
    public boolean isPublic(DocumentSelector.Configuration address) {
        return Trees.user(address).equals(Optional.of(ANYBODY));
    }

    @Override
    public boolean isAddress(DocumentSelector.Configuration address) {
        return address.name().equals(NAME);
    }

    @Override
    public DocumentSelector.Configuration addressIn(String xui) {
        return new DocumentSelector.Configuration(auid(), Optional.of(xui), NAME);
    }

    @Override
    public Optional<GeneratedDocument> about(McpttId subject, McpttId reader) {
        UserDocuments.Made made = documents.of(subject);
        return Optional.of(reader.equals(subject) ? made.ownProfile() : made.profile());
    }

    @Override
    public Set<String> topics(McpttId subject) {
        return UserDocuments.topics(subject);
    }

    static String write(UserConfiguration user, Settings settings) {
        UserProfile record = user.record();
        String name = record.name().isBlank() ? record.id().uri() : record.name();
        ConfigurationXml xml = new ConfigurationXml()
                .start(
                        "mcptt-user-profile",
                        "xmlns",
                        NAMESPACE,
                        "xmlns:cp",
                        "urn:ietf:params:xml:ns:common-policy",
                        "XUI-URI",
                        record.id(),
                        "user-profile-index",
                        INDEX)
                .value("Name", name)
                .value("Status", user.enabled())
                .value("ProfileName", name)
                .empty("Pre-selected-indication")
                .start("Common", "index", 0)
                .start("UserAlias")
                .value("alias-entry", name)
                .end()
                .start("MCPTTUserID", "index", 0)
                .value("uri-entry", record.id())
                .value("display-name", name)
                .end()
                .start("MCPTT-group-call")
                .value("MaxSimultaneousCallsN6", SIMULTANEOUS_CALLS)
                .value("Priority", 0)
                .end()
                .value("MissionCriticalOrganization", user.organisation())
                .end()
                .start("OnNetwork", "index", 0);
        list(
                xml,
                "MCPTTGroupInfo",
                user.groups(),
                group -> xml.value("display-name", group.title().isBlank() ? group.id() : group.title()));
        xml.value(
                "MaxAffiliationsN2",
                record.maxAffiliations().orElse(settings.limits().affiliationsPerUser()));
        // The server makes these affiliations. The MCOP client would make them again, for the groups that have the same
        // names.
        list(xml, "ImplicitAffiliations", user.implicitAffiliations(), group -> {});
        xml.value("MaxSimultaneousTransmissionsN7", 1).end();
        rights(xml, record, settings);
        return xml.finish();
    }

    private static void list(
            ConfigurationXml xml, String name, List<ProfileStore.Entry> groups, Consumer<ProfileStore.Entry> details) {
        if (groups.isEmpty()) {
            return;
        }
        xml.start(name, "index", 0);
        for (int i = 0; i < groups.size(); i++) {
            xml.start("entry", "index", i).value("uri-entry", groups.get(i).id());
            details.accept(groups.get(i));
            xml.end();
        }
        xml.end();
    }

    /** One rule states every right, also those that are withheld, since the MCOP client crashes where one is missing. */
    private static void rights(ConfigurationXml xml, UserProfile record, Settings settings) {
        boolean loggedIn = !record.id().equals(ANYBODY);
        xml.start("cp:ruleset").start("cp:rule", "id", "rights").start("cp:actions");
        CmsSettings.CALL_RIGHTS.forEach(right ->
                xml.value(right, loggedIn && settings.cms().callRights().contains(right)));
        for (UserProfile.Right right : UserProfile.Right.values()) {
            xml.value(right.element(), record.has(right));
        }
    }
}
