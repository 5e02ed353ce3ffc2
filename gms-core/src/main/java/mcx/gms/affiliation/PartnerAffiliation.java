package mcx.gms.affiliation;

import mcx.gms.identity.GroupId;
import mcx.gms.identity.McpttId;
import mcx.gms.server.Tokens;

/** A user's dealings with the controlling function of a partner's group. */
record PartnerAffiliation(McpttId user, GroupId group) {
    static final String KIND = "affiliation";

    static PartnerAffiliation parse(String subject) {
        String[] parts = subject.split(" ", 2);
        return new PartnerAffiliation(new McpttId(parts[0]), new GroupId(parts[1]));
    }

    String subject() {
        return user + " " + group;
    }

    /** The {@code p-id} for the user's present requests. A NOTIFY that carries another one answers requests that are past. */
    String publishId(UserStatus status) {
        return Tokens.digest(subject()
                + status.requestedFor(group).stream()
                        .map(affiliation -> affiliation.client() + " " + affiliation.since())
                        .toList());
    }
}
