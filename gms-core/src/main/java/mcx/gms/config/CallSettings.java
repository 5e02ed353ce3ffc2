package mcx.gms.config;

import java.net.InetAddress;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Optional;

/**
 * Broadcast calls.
 *
 * @param advertisedAddress the address in SDP, if it is not the one that SIP listens on
 * @param firstPort the even port at which the media range begins
 * @param mediaNetworks if not empty, a peer's SDP must name an address in one of them
 * @param talk how long one broadcast may last (T2 of TS 24.380)
 * @param silence how long its talker may send nothing (T1)
 * @param minSession the shortest interval of RFC 4028 that is accepted
 * @param serverKeyFile the keys that protect floor control towards other servers
 * @param modeSet if not empty, the modes of AMR-WB for a talker that names none
 * @param bareAssociatedGroup whether {@code associated-group-id} is sent as up to Release 17
 */
public record CallSettings(
        boolean enabled,
        Optional<String> advertisedAddress,
        int firstPort,
        int lastPort,
        List<Network> mediaNetworks,
        int perClient,
        int maxListeners,
        int packetsPerSecond,
        Duration talk,
        Duration silence,
        Duration minSession,
        Optional<Path> serverKeyFile,
        List<Integer> modeSet,
        boolean bareAssociatedGroup) {
    /** With the defaults of the later settings. */
    public CallSettings(
            boolean enabled,
            Optional<String> advertisedAddress,
            int firstPort,
            int lastPort,
            List<Network> mediaNetworks,
            int perClient,
            int maxListeners,
            int packetsPerSecond,
            Duration talk,
            Duration silence,
            Duration minSession,
            Optional<Path> serverKeyFile) {
        this(
                enabled,
                advertisedAddress,
                firstPort,
                lastPort,
                mediaNetworks,
                perClient,
                maxListeners,
                packetsPerSecond,
                talk,
                silence,
                minSession,
                serverKeyFile,
                List.of(),
                false);
    }

    public boolean allowsMediaTo(InetAddress peer) {
        return mediaNetworks.isEmpty() || mediaNetworks.stream().anyMatch(network -> network.contains(peer));
    }

    static CallSettings read(SettingsReader reader, boolean demo) {
        // Linux hands out ports up to 60999 by itself.
        int firstPort = reader.number("gms.calls.first-port", 61_000, 1024, 65_534);
        int lastPort = reader.number("gms.calls.last-port", 64_999, 1025, 65_535);
        if (firstPort % 2 != 0 || lastPort <= firstPort) {
            reader.fault("gms.calls.first-port", "must be even, and below gms.calls.last-port");
        }
        return new CallSettings(
                reader.flag("gms.calls.enabled", demo),
                reader.optional("gms.calls.advertised-address", Network::address),
                firstPort,
                lastPort,
                reader.list("gms.calls.media-networks", "", Network::parse),
                reader.number("gms.calls.per-client", 4, 1, 1000),
                reader.number("gms.calls.max-listeners", 2000, 1, 20_000),
                reader.number("gms.calls.packets-per-second", 200, 50, 10_000_000),
                Duration.ofSeconds(reader.number("gms.calls.talk-seconds", 30, 1, 65_535)),
                Duration.ofSeconds(reader.number("gms.calls.silence-seconds", 4, 1, 3600)),
                Duration.ofSeconds(reader.number("gms.calls.min-session-seconds", 90, 1, 1800)),
                reader.file("gms.calls.server-key-file"),
                reader
                        .list("gms.calls.mode-set", "", mode -> {
                            SettingsReader.require(mode.matches("[0-8]"), mode, "a mode of AMR-WB, from 0 to 8");
                            return Integer.valueOf(mode);
                        })
                        .stream()
                        .distinct()
                        .sorted()
                        .toList(),
                reader.value("gms.calls.associated-group-id", "wrapped", form -> {
                    SettingsReader.require(form.matches("(?i)wrapped|bare"), form, "wrapped or bare");
                    return form.equalsIgnoreCase("bare");
                }));
    }
}
