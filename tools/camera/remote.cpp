// SPDX-License-Identifier: MIT

#include "remote.h"

namespace mrf::tools::camera {
namespace {

constexpr const char *kName = "org.mrfpropagate.Camera";
constexpr const char *kPath = "/org/mrfpropagate/Camera";
// Its parameter is the options, and its state is why the last ones were refused.
constexpr const char *kAction = "apply";
constexpr int kTimeoutMilliseconds = 20'000;

Owned<GVariant> call(GDBusConnection *bus, const char *method, GVariant *parameters,
                     const char *replyType)
{
    GError *failure = nullptr;
    Owned<GVariant> reply(g_dbus_connection_call_sync(
        bus, kName, kPath, "org.gtk.Actions", method, parameters, G_VARIANT_TYPE(replyType),
        G_DBUS_CALL_FLAGS_NO_AUTO_START, kTimeoutMilliseconds, nullptr, &failure));
    const Owned<GError> error(failure);
    if (g_error_matches(failure, G_DBUS_ERROR, G_DBUS_ERROR_NAME_HAS_NO_OWNER) ||
        g_error_matches(failure, G_DBUS_ERROR, G_DBUS_ERROR_SERVICE_UNKNOWN))
        throw Failure("No mrf-camera is running in this session. Start one without --remote.");
    if (error)
        throw Failure(std::string("The running camera does not answer: ") + error->message);
    return reply;
}

} // namespace

RemoteControl::RemoteControl(std::function<void(const Values &)> apply)
    : apply_(std::move(apply)), application_(g_application_new(kName, GApplicationFlags{}))
{
    const Owned<GSimpleAction> action(
        g_simple_action_new_stateful(kAction, G_VARIANT_TYPE("a{ss}"), g_variant_new_string("")));
    void (*activated)(GSimpleAction *, GVariant *,
                      RemoteControl *) = [](GSimpleAction *own, GVariant *options,
                                            RemoteControl *self) { self->activate(own, options); };
    g_signal_connect(action.get(), "activate", G_CALLBACK(activated), this);
    g_action_map_add_action(G_ACTION_MAP(application_.get()), G_ACTION(action.get()));
    if (!g_application_register(application_.get(), nullptr, nullptr))
        application_.reset();
    // The end of the session's bus must not cut a recording short.
    else if (GDBusConnection *bus = g_application_get_dbus_connection(application_.get()))
        g_dbus_connection_set_exit_on_close(bus, FALSE);
}

bool RemoteControl::isAnotherRunning() const
{
    return application_ && g_application_get_is_remote(application_.get());
}

void RemoteControl::activate(GSimpleAction *action, GVariant *options) const
{
    Values values;
    for (gsize i = 0; i < g_variant_n_children(options); ++i) {
        const char *name = nullptr;
        const char *value = nullptr;
        g_variant_get_child(options, i, "{&s&s}", &name, &value);
        values[name] = value;
    }
    std::string refusal;
    try {
        apply_(values);
    } catch (const std::exception &error) {
        refusal = error.what();
    }
    g_simple_action_set_state(action,
                              g_variant_new_take_string(g_utf8_make_valid(refusal.c_str(), -1)));
}

void sendToRunningCamera(const Values &values)
{
    GError *error = nullptr;
    const Owned<GDBusConnection> bus(g_bus_get_sync(G_BUS_TYPE_SESSION, nullptr, &error));
    if (!bus)
        throw Failure(std::string("--remote needs a session bus: ") +
                      Owned<GError>(error)->message);
    GVariantBuilder options;
    g_variant_builder_init(&options, G_VARIANT_TYPE("a{ss}"));
    for (const auto &[name, value] : values)
        g_variant_builder_add(&options, "{ss}", name.c_str(), value.c_str());
    call(bus.get(), "Activate",
         g_variant_new_parsed("(%s, [%v], @a{sv} {})", kAction, g_variant_builder_end(&options)),
         "()");
    if (values.contains("quit"))
        return;
    const Owned<GVariant> reply =
        call(bus.get(), "Describe", g_variant_new("(s)", kAction), "((bgav))");
    g_autoptr(GVariantIter) states = nullptr;
    g_autoptr(GVariant) refusal = nullptr;
    g_variant_get(reply.get(), "((b&gav))", nullptr, nullptr, &states);
    if (g_variant_iter_next(states, "v", &refusal) &&
        g_variant_is_of_type(refusal, G_VARIANT_TYPE_STRING) &&
        *g_variant_get_string(refusal, nullptr))
        throw Failure(g_variant_get_string(refusal, nullptr));
}

} // namespace mrf::tools::camera
