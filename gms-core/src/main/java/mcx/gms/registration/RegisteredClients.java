package mcx.gms.registration;

import java.util.Optional;
import java.util.function.UnaryOperator;
import mcx.gms.user.Binding;

/** What a registration does to the clients that are logged on under it. All methods join a transaction. */
public interface RegisteredClients {
    /** Updates a binding, unless it has ended meanwhile. */
    Optional<Binding> update(Binding binding, UnaryOperator<Binding> update);

    void logOff(Binding binding);
}
