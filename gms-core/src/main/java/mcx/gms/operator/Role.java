package mcx.gms.operator;

import java.util.Locale;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.stream.Stream;
import mcx.gms.server.Refusal;

/** What an operator may do. Each role includes those before it. These names are stored. */
public enum Role {
    VIEWER,
    /** Patches, affiliates and suspends. */
    DISPATCHER,
    ADMIN;

    /** From its {@link #title}, in any case. */
    public static Role parse(String title) {
        return Stream.of(values())
                .filter(role -> role.title().equalsIgnoreCase(title))
                .findFirst()
                .orElseThrow(() ->
                        Refusal.malformed("The role must be viewer, dispatcher or admin, not " + Refusal.quote(title)));
    }

    /** Asks which are held by the names that a realm or a provider uses, such as {@code gms-admin}. */
    public static Optional<Role> highest(Predicate<String> held) {
        return Stream.of(ADMIN, DISPATCHER, VIEWER)
                .filter(role -> held.test("gms-" + role.title()))
                .findFirst();
    }

    public boolean includes(Role other) {
        return compareTo(other) >= 0;
    }

    /** As operators write it. */
    public String title() {
        return name().toLowerCase(Locale.ROOT);
    }
}
