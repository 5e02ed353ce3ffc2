package mcx.gms.user;

import java.util.Locale;
import java.util.Optional;
import java.util.stream.Stream;

/** A compatibility profile: which of the documents that the standards allow a user's client can read. */
public enum Compatibility {
    /** All of them. */
    STANDARD,
    /** Those that the MCOP SDK parses, and does not crash on. */
    MCOP;

    /** As operators write it, and as it is stored. */
    public String keyword() {
        return name().toLowerCase(Locale.ROOT);
    }

    /** The one with this keyword, in any case. */
    public static Optional<Compatibility> named(String keyword) {
        return Stream.of(values())
                .filter(profile -> profile.keyword().equalsIgnoreCase(keyword))
                .findFirst();
    }
}
