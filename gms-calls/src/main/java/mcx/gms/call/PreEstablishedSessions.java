package mcx.gms.call;

import jakarta.enterprise.inject.Produces;
import jakarta.inject.Inject;
import jakarta.inject.Singleton;
import java.util.Collections;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import mcx.gms.call.media.Format;
import mcx.gms.call.media.MediaPlane;
import mcx.gms.call.media.Sdp;
import mcx.gms.call.media.Sockets;
import mcx.gms.identity.McpttId;
import mcx.gms.server.Gauge;
import mcx.gms.server.Tokens;
import mcx.gms.suspension.AdmissionCache;
import mcx.gms.user.BindingStore;
import org.jspecify.annotations.Nullable;

/** The pre-established sessions of this node, one for each client (TS 24.379 8.2.2). They all share two ports. */
@Singleton
public final class PreEstablishedSessions {
    private static final int MAX_SESSIONS = 50_000;

    private static final int REVIEWED_AT_A_TIME = 500;

    private final BindingStore bindings;
    private final CallThread thread;
    private final MediaPlane media;
    private final Map<Party, PreEstablishedSession> byClient = new ConcurrentHashMap<>();
    private Iterator<Map.Entry<Party, PreEstablishedSession>> unreviewed = Collections.emptyIterator();
    private @Nullable Sockets sockets;

    @Inject
    PreEstablishedSessions(CallThread thread, MediaPlane media, BindingStore bindings) {
        this.bindings = bindings;
        this.thread = thread;
        this.media = media;
    }

    /** Takes the place of the client's last session. */
    public void open(Party.Client client, Sdp offer, Line.Incoming line) {
        thread.execute(() -> {
            Optional.ofNullable(byClient.get(client))
                    .ifPresent(last -> last.ended(CallRefusal.ending("The client has a newer session")));
            if (byClient.size() >= MAX_SESSIONS) {
                line.hangUp(new CallRefusal(500, "This node has " + MAX_SESSIONS + " pre-established sessions"));
                return;
            }
            Sockets shared = sockets == null ? media.open().orElse(null) : sockets;
            if (shared == null) {
                line.hangUp(CallRefusal.noResources());
                return;
            }
            sockets = shared;
            PreEstablishedSession session =
                    new PreEstablishedSession(thread, shared, offer, line, () -> forget(client));
            byClient.put(client, session);
            if (line.proceed("session-" + Tokens.next(), session)) {
                line.accept(offer.answer(shared, offer.format(), false), List.of());
            } else {
                session.ended(CallRefusal.ending("The client has given up"));
            }
        });
    }

    /** The party's session, if it is in no call and was set up for this format. */
    Optional<PreEstablishedSession> free(Party party, Format format) {
        return Optional.ofNullable(byClient.get(party)).filter(session -> session.canCarry(format));
    }

    /** Looks at the next few, and ends those whose clients have logged off. It reads the database, so it runs on another thread. */
    void review() {
        if (!unreviewed.hasNext()) {
            unreviewed = byClient.entrySet().iterator();
        }
        Map<Party, PreEstablishedSession> some = new HashMap<>();
        while (unreviewed.hasNext() && some.size() < REVIEWED_AT_A_TIME) {
            Map.Entry<Party, PreEstablishedSession> next = unreviewed.next();
            some.put(next.getKey(), next.getValue());
        }
        if (!some.isEmpty()) {
            bindings.ofUsers(some.keySet().stream()
                            .flatMap(client -> client.person().stream())
                            .toList())
                    .forEach(binding -> some.remove(new Party.Client(binding.user(), binding.client())));
        }
        some.forEach((client, session) -> endSoon(client, session, CallRefusal.ending("The client has logged off")));
    }

    /** Looks at all of them, on another thread. */
    void endSuspended(AdmissionCache admission) {
        Set<McpttId> suspended = admission.suspended(byClient.keySet().stream()
                .flatMap(client -> client.person().stream())
                .toList());
        if (!suspended.isEmpty()) {
            byClient.forEach((client, session) -> {
                if (client.identities().anyMatch(suspended::contains)) {
                    endSoon(client, session, CallRefusal.suspended());
                }
            });
        }
    }

    private void endSoon(Party client, PreEstablishedSession session, CallRefusal why) {
        thread.execute(() -> {
            if (session.equals(byClient.get(client))) {
                session.ended(why);
            }
        });
    }

    void endAll(CallRefusal why) {
        List.copyOf(byClient.values()).forEach(session -> session.ended(why));
    }

    private void forget(Party client) {
        byClient.remove(client);
        if (byClient.isEmpty() && sockets != null) {
            sockets.close();
            sockets = null;
        }
    }

    @Produces
    @Singleton
    Gauge count() {
        return Gauge.of("gms_call_preestablished_sessions", "Pre-established sessions on this node", byClient::size);
    }
}
