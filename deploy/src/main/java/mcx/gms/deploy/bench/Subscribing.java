package mcx.gms.deploy.bench;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;

/** Members subscribe to their groups. They unsubscribe after each round. */
final class Subscribing extends Workload.Stream {

    private final List<SipAgent.Call> calls = new ArrayList<>();

    Subscribing(LoadTarget server) {
        super(server);
    }

    static void end(LoadTarget server, List<SipAgent.Call> calls) {
        // Kamailio has lost a few of them by now.
        Load.tryEach(
                server.reactor,
                calls.size(),
                (number, ending) -> calls.get(number).unsubscribe(ending));
        calls.clear();
    }

    @Override
    public void start(int number, Consumer<Outcome> ending) {
        int user = Fleet.scatter(number, Fleet.USERS);
        calls.add(server.sip.subscribe(server.watchGroup(user, Fleet.groupOf(user, number / Fleet.USERS)), ending));
    }

    @Override
    void tidy() {
        end(server, calls);
    }
}
