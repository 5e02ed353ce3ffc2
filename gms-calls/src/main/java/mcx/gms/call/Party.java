package mcx.gms.call;

import java.util.Optional;
import java.util.stream.Stream;
import mcx.gms.identity.ClientId;
import mcx.gms.identity.GroupId;
import mcx.gms.identity.McpttId;

/** Who is at the other end of a leg. */
public sealed interface Party {
    /** A client that is logged on here. */
    record Client(McpttId user, ClientId client) implements Party {}

    /** A user, with all clients, whom an outside participating function serves. */
    record Visitor(McpttId user, McpttId function) implements Party {}

    /** A partner's constituent of a temporary group, with all who are affiliated to it. */
    record Constituent(GroupId group, McpttId function) implements Party {}

    /** The outside function that controls the call. */
    record Host(McpttId function) implements Party {}

    /** Empty for a function that stands for many. */
    default Optional<McpttId> person() {
        if (this instanceof Client client) {
            return Optional.of(client.user());
        }
        return this instanceof Visitor visitor ? Optional.of(visitor.user()) : Optional.empty();
    }

    /** The PSI at the other end. Empty for a client. */
    default Optional<McpttId> server() {
        if (this instanceof Visitor visitor) {
            return Optional.of(visitor.function());
        }
        if (this instanceof Constituent constituent) {
            return Optional.of(constituent.function());
        }
        return this instanceof Host host ? Optional.of(host.function()) : Optional.empty();
    }

    /** The user and the server, where it has them. */
    default Stream<McpttId> identities() {
        return Stream.concat(person().stream(), server().stream());
    }
}
