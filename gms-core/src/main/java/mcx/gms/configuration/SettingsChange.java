package mcx.gms.configuration;

import jakarta.enterprise.inject.Instance;
import jakarta.inject.Inject;
import jakarta.inject.Singleton;
import java.time.Clock;
import java.time.Duration;
import java.util.List;
import mcx.gms.config.Settings;
import mcx.gms.server.Lifecycle;
import mcx.gms.server.Tokens;
import mcx.gms.xcap.GeneratedDocument;
import mcx.gms.xcap.GeneratedUsage;

/** Has subscribers told of the documents that new settings have changed. */
@Singleton
final class SettingsChange implements Lifecycle {
    /** How long it may take until the last node has been restarted with new settings. */
    private static final Duration ROLL_OUT = Duration.ofDays(1);

    private final ProfileStore store;
    private final Instance<GeneratedUsage> usages;
    private final Settings settings;
    private final Clock clock;

    @Inject
    SettingsChange(ProfileStore store, Instance<GeneratedUsage> usages, Settings settings, Clock clock) {
        this.store = store;
        this.usages = usages;
        this.settings = settings;
        this.clock = clock;
    }

    @Override
    public Stage stage() {
        return Stage.DATA;
    }

    @Override
    public void start() {
        store.settingsInUse(Tokens.digest(settings.cms().enabled() ? shown() : ""), clock.instant(), ROLL_OUT);
    }

    /** The documents that are about nobody, and the settings that only a user's documents show. */
    private String shown() {
        return List.of(
                        usages.stream()
                                .flatMap(usage -> usage.about(GeneratedUsage.ANYBODY, GeneratedUsage.ANYBODY).stream())
                                .map(GeneratedDocument::text)
                                .sorted()
                                .toList(),
                        settings.cms().callRights(),
                        settings.compatibility().mcopUsers(),
                        settings.limits().entriesPerSubscribe(),
                        settings.limits().sipMessageBytes(),
                        settings.groups().administrators().stream().sorted().toList(),
                        settings.auth().provisionedOnly())
                .toString();
    }
}
