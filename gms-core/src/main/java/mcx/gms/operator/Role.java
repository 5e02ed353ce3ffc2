package mcx.gms.operator;

import java.util.Locale;

/** What an operator may do. Each role includes those before it. These names are stored. */
public enum Role {
    VIEWER,
    /** Patches, affiliates and suspends. */
    DISPATCHER,
    ADMIN;

    public boolean includes(Role other) {
        return compareTo(other) >= 0;
    }

    /** As operators write it. */
    public String title() {
        return name().toLowerCase(Locale.ROOT);
    }
}
