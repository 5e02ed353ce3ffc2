package mcx.gms.deploy.bench;

import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.util.function.Consumer;

/** A server under load: how each piece of work is put to it. */
abstract class LoadTarget {

    final String name;
    final Reactor reactor;
    final HttpAgent http;
    final SipAgent sip;

    LoadTarget(String name, Reactor reactor, int httpPort, int sipPort) throws IOException {
        this.name = name;
        this.reactor = reactor;
        this.http = new HttpAgent(reactor, new InetSocketAddress(InetAddress.getLoopbackAddress(), httpPort));
        this.sip = new SipAgent(reactor, new InetSocketAddress(InetAddress.getLoopbackAddress(), sipPort));
    }

    /** Stores the fleet. */
    void populate() {
        Load.each(reactor, "storing the groups in " + name, Fleet.GROUPS, (group, ending) -> put(group, "New", ending));
    }

    final void put(int group, String title, Consumer<Outcome> ending) {
        http.send(
                "PUT",
                path(group),
                credentials(group) + "Content-Type: " + mediaType() + "\r\n",
                Fleet.document(group, title),
                response -> ending.accept(response.ending()));
    }

    abstract String path(int group);

    abstract String mediaType();

    /** Header lines. */
    abstract String credentials(int user);

    abstract Workload readingProfiles();

    abstract SipAgent.Request watchGroup(int user, int group);

    /** Makes one change that each watcher of the group of everyone is told of. */
    abstract void changeEveryone(int turn, Consumer<Outcome> ending);

    abstract boolean reportsChange(Message notify, int turn);

    /** Lets the first users publish. */
    abstract void logOn(int users);

    abstract SipAgent.Request watchStatus(int user);

    /** The condition is a header line, or empty. */
    abstract SipAgent.Request publish(int user, int group, String condition);

    abstract boolean confirms(Message notify, int group);
}
