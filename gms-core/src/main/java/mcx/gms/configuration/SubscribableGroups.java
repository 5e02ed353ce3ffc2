package mcx.gms.configuration;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import mcx.gms.config.Limits;
import mcx.gms.identity.GroupId;
import mcx.gms.user.Compatibility;
import mcx.gms.xcap.XcapUri;

/**
 * Those of a user's groups that a radio can name in one SUBSCRIBE. It names all that its profile lists, and has none if that request is
 * refused.
 *
 * @param omission why some are left out, if any are
 */
record SubscribableGroups(List<ProfileStore.Entry> groups, Optional<String> omission) {
    /** For the headers and the access token. */
    private static final int OTHER_BYTES = 16 << 10;

    /** For the tag around a group's address, and its indentation. */
    private static final int ENTRY_BYTES = 32;

    /** The MCOP client sends over UDP. */
    private static final int DATAGRAM_BYTES = 64_000;

    /** @param wanted the most important first */
    static SubscribableGroups of(List<ProfileStore.Entry> wanted, Compatibility client, Limits limits) {
        boolean mcop = client == Compatibility.MCOP;
        int message = mcop ? Math.min(DATAGRAM_BYTES, limits.sipMessageBytes()) : limits.sipMessageBytes();
        int room = Math.max(message / 2, message - OTHER_BYTES);
        List<ProfileStore.Entry> groups = new ArrayList<>();
        Optional<String> omission = Optional.empty();
        for (ProfileStore.Entry group : wanted) {
            if (mcop && needsEncoding(group.id())) {
                omission = Optional.of(
                        "It lacks a group with ?, % or /~~/ in its ID, which an MCOP client cannot ask for");
                continue;
            }
            room -= ENTRY_BYTES
                    + XcapUri.of(group.id()).text().replace("&", "&amp;").length();
            if (room < 0 || groups.size() == limits.entriesPerSubscribe()) {
                String limit = room < 0 ? "a SUBSCRIBE of " + message + " bytes" : "gms.limits.entries-per-subscribe";
                omission = Optional.of("It lists only " + groups.size() + " of the user's groups (" + limit + ")");
                break;
            }
            groups.add(group);
        }
        return new SubscribableGroups(groups, omission);
    }

    /** The MCOP client puts an ID into an address as it is. */
    private static boolean needsEncoding(GroupId id) {
        return Stream.of("?", "%", "/~~/").anyMatch(id.uri()::contains);
    }
}
