package mcx.gms.deploy.bench;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.List;
import java.util.Queue;
import java.util.function.Consumer;
import java.util.stream.IntStream;

/** Users who watch their own status move from group to group. */
final class Affiliating extends Workload.Stream {

    private final List<SipAgent.Call> watchers = new ArrayList<>();
    private final Queue<Radio> idle = new ArrayDeque<>();

    private static final class Radio {
        final int user;
        int turn;
        String condition = "";

        Radio(int user) {
            this.user = user;
        }
    }

    Affiliating(LoadTarget server) {
        super(server);
        server.logOn(Fleet.USERS);
        Load.each(
                server.reactor,
                "subscribing to " + server.name,
                Fleet.USERS,
                (user, ending) -> watchers.add(server.sip.subscribe(server.watchStatus(user), ending)));
        IntStream.range(0, Fleet.USERS).forEach(number -> idle.add(new Radio(Fleet.scatter(number, Fleet.USERS))));
    }

    @Override
    public void start(int number, Consumer<Outcome> ending) {
        Radio radio = idle.remove();
        int group = Fleet.groupOf(radio.user, ++radio.turn);
        Exchange exchange = new Exchange(server.reactor, result -> {
            idle.add(radio);
            ending.accept(result);
        });
        watchers.get(radio.user).onNotify(notify -> {
            if (server.confirms(notify, group)) {
                exchange.notified();
            }
        });
        server.sip.send(server.publish(radio.user, group, radio.condition), response -> {
            if (response.ending() == Outcome.DONE) {
                radio.condition = "SIP-If-Match: " + response.header("SIP-ETag") + "\r\n";
            }
            exchange.answered(response.ending());
        });
    }

    @Override
    public void clear() {
        Subscribing.end(server, watchers);
    }
}
