package mcx.gms.sip.container.restcomm;

import static java.util.Objects.requireNonNull;

import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import javax.sip.SipStack;
import org.jspecify.annotations.Nullable;
import org.mobicents.ha.javax.sip.ReplicationStrategy;
import org.mobicents.servlet.sip.SipConnector;
import org.mobicents.servlet.sip.core.SipApplicationDispatcher;
import org.mobicents.servlet.sip.core.SipService;
import org.mobicents.servlet.sip.core.message.OutboundProxy;

/** The container-wide options that Restcomm asks its host for. */
final class Host implements SipService {
    /** Four parts of twelve characters, with their separators. A dialog's local tag must be hard to guess. */
    private static final int TAG_LENGTH = 51;

    private final SipStack stack;
    private final List<SipConnector> connectors = new CopyOnWriteArrayList<>();
    private @Nullable SipApplicationDispatcher dispatcher;

    Host(SipStack stack) {
        this.stack = stack;
    }

    void add(SipConnector connector) {
        connectors.add(connector);
    }

    @Override
    public SipApplicationDispatcher getSipApplicationDispatcher() {
        return requireNonNull(dispatcher);
    }

    @Override
    public void setSipApplicationDispatcher(SipApplicationDispatcher dispatcher) {
        this.dispatcher = dispatcher;
    }

    @Override
    public SipStack getSipStack() {
        return stack;
    }

    @Override
    public @Nullable SipConnector findSipConnector(String transport) {
        return connectors.stream()
                .filter(connector -> connector.getTransport().equalsIgnoreCase(transport))
                .findFirst()
                .orElse(null);
    }

    @Override
    public SipConnector[] findSipConnectors() {
        return connectors.toArray(SipConnector[]::new);
    }

    @Override
    public String getMobicentsSipServletMessageFactoryClassName() {
        return Messages.class.getName();
    }

    @Override
    public int getTagHashMaxLength() {
        return TAG_LENGTH;
    }

    @Override
    public int getCallIdMaxLength() {
        return -1;
    }

    @Override
    public int getDispatcherThreadPoolSize() {
        return 1;
    }

    @Override
    public int getCanceledTimerTasksPurgePeriod() {
        return 0;
    }

    @Override
    public int getDnsTimeout() {
        return 1;
    }

    @Override
    public boolean isHttpFollowsSip() {
        return false;
    }

    @Override
    public boolean isDialogPendingRequestChecking() {
        return false;
    }

    @Override
    public boolean isMd5ContactUserPart() {
        return false;
    }

    @Override
    public @Nullable String getJvmRoute() {
        return null;
    }

    @Override
    public @Nullable OutboundProxy getOutboundProxy() {
        return null;
    }

    @Override
    public @Nullable ReplicationStrategy getReplicationStrategy() {
        return null;
    }

    @Override
    public @Nullable String getDnsResolverClass() {
        return null;
    }

    @Override
    public @Nullable String getProxyTimerServiceImplementationType() {
        return null;
    }

    @Override
    public @Nullable String getSasTimerServiceImplementationType() {
        return null;
    }

    @Override
    public void setMobicentsSipServletMessageFactoryClassName(String name) {
        throw new UnsupportedOperationException("The message factory is fixed");
    }

    @Override
    public void stopGracefully(long timeToWait) {
        throw new UnsupportedOperationException("Undeploy the archive to stop SIP");
    }
}
