package mcx.gms.config;

import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import mcx.gms.identity.GroupId;
import mcx.gms.identity.McpttId;

/** All settings of one server. {@code docs/reference/configuration.md} describes each. */
public record Settings(
        boolean demo,
        AuthSettings auth,
        CallSettings calls,
        ConsoleSettings console,
        DatabaseSettings database,
        GroupSettings groups,
        HttpSettings http,
        KeySettings keys,
        Limits limits,
        List<Partner> partners,
        PsiSettings psi,
        RegroupSettings regroup,
        SipSettings sip,
        TlsSettings tls,
        XcapSettings xcap,
        RegistrationSettings registration,
        CmsSettings cms,
        LoginSettings login,
        CompatibilitySettings compatibility) {
    /** Without configuration documents, and with the defaults for the login and for clients. */
    public Settings(
            boolean demo,
            AuthSettings auth,
            CallSettings calls,
            ConsoleSettings console,
            DatabaseSettings database,
            GroupSettings groups,
            HttpSettings http,
            KeySettings keys,
            Limits limits,
            List<Partner> partners,
            PsiSettings psi,
            RegroupSettings regroup,
            SipSettings sip,
            TlsSettings tls,
            XcapSettings xcap,
            RegistrationSettings registration) {
        this(
                demo,
                auth,
                calls,
                console,
                database,
                groups,
                http,
                keys,
                limits,
                partners,
                psi,
                regroup,
                sip,
                tls,
                xcap,
                registration,
                CmsSettings.read(SettingsReader.ofDefaults(), false, false),
                LoginSettings.read(SettingsReader.ofDefaults()),
                CompatibilitySettings.read(SettingsReader.ofDefaults()));
    }

    /** Without the {@code reg} event. */
    public Settings(
            boolean demo,
            AuthSettings auth,
            CallSettings calls,
            ConsoleSettings console,
            DatabaseSettings database,
            GroupSettings groups,
            HttpSettings http,
            KeySettings keys,
            Limits limits,
            List<Partner> partners,
            PsiSettings psi,
            RegroupSettings regroup,
            SipSettings sip,
            TlsSettings tls,
            XcapSettings xcap) {
        this(
                demo,
                auth,
                calls,
                console,
                database,
                groups,
                http,
                keys,
                limits,
                partners,
                psi,
                regroup,
                sip,
                tls,
                xcap,
                new RegistrationSettings(false));
    }

    /**
     * Reads and checks the settings.
     *
     * @param source gives the text of a setting by its name
     * @param givenNames the properties and environment variables that are set, so that a misspelt one is noticed
     * @throws InvalidSettings if a value is wrong or a name is unknown
     */
    public static Settings read(Function<String, Optional<String>> source, Iterable<String> givenNames) {
        SettingsReader reader = new SettingsReader(source);
        Settings settings = read(reader);
        reader.finish(givenNames);
        return settings;
    }

    public static Settings of(Map<String, String> values) {
        return read(name -> Optional.ofNullable(values.get(name)), values.keySet());
    }

    private static Settings read(SettingsReader reader) {
        boolean demo = reader.flag("gms.demo");
        AuthSettings auth = AuthSettings.read(reader, demo);
        CmsSettings cms = CmsSettings.read(reader, demo, auth.jwksUrl().isPresent());
        return new Settings(
                demo,
                auth,
                CallSettings.read(reader, demo),
                ConsoleSettings.read(reader),
                DatabaseSettings.read(reader),
                GroupSettings.read(reader),
                HttpSettings.read(reader),
                KeySettings.read(reader),
                Limits.read(reader),
                Partner.readAll(reader),
                PsiSettings.read(reader, cms.enabled()),
                RegroupSettings.read(reader),
                SipSettings.read(reader),
                TlsSettings.read(reader),
                XcapSettings.read(reader),
                RegistrationSettings.read(reader),
                cms,
                LoginSettings.read(reader),
                CompatibilitySettings.read(reader));
    }

    /** The partner that owns a group. Empty for the server's own groups. */
    public Optional<Partner> ownerOf(GroupId group) {
        return partners.stream().filter(partner -> partner.owns(group)).findFirst();
    }

    /** Whether the identity is the controlling function of a partner. */
    public boolean isControllingFunction(McpttId identity) {
        return partners.stream().anyMatch(partner -> partner.controlling().equals(Optional.of(identity)));
    }

    /** The partner's server that keeps a group's documents. */
    public Optional<Partner.Gms> gmsOf(GroupId group) {
        return ownerOf(group).flatMap(Partner::gms);
    }

    /** Whether the identity is an authorized GMS, and the routing database gives it the group. */
    public boolean isGmsOf(GroupId group, McpttId identity) {
        return auth.groupServers().contains(identity)
                && gmsOf(group).filter(gms -> gms.psi().equals(identity)).isPresent();
    }

    /** Every setting by its name, with its default or the empty string. Which there are depends on the partners that the source names. */
    public static Map<String, String> defaults(Function<String, Optional<String>> source) {
        SettingsReader reader = new SettingsReader(source);
        read(reader);
        return reader.defaults();
    }

    /** The environment variable that stands for a setting. */
    public static String variable(String name) {
        return name.toUpperCase(Locale.ROOT).replaceAll("[^A-Z0-9]", "_");
    }
}
