/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "harness/rig/inventory.h"

#include <libsigrok/libsigrok.h>
#include <libusb.h>
#include <stdbool.h>
#include <string.h>
#include <unistd.h>

#define PERMISSION                                                                                 \
    "no permission; install 60-panelproof.rules for udev, join the plugdev group, and plug it in " \
    "again"

static const struct model {
    uint16_t vendor, product;
    const char *name;
    const char *firmware; /* of an analyzer */
} models[] = {
    {0x0403, 0x6014, "FT232H", NULL},
    {0x0403, 0x6010, "FT2232H", NULL},
    {0x0403, 0x6011, "FT4232H (no parallel bus)", NULL},
    {0x1D50, 0x608C, "fx2lafw, 8 channels", "fx2lafw-sigrok-fx2-8ch.fw"},
    {0x1D50, 0x608D, "fx2lafw, 16 channels", "fx2lafw-sigrok-fx2-16ch.fw"},
    {0x0925, 0x3881, "fx2lafw, 8 channels", "fx2lafw-saleae-logic.fw"},
    {0x04B4, 0x8613, "fx2lafw, 16 channels", "fx2lafw-cypress-fx2.fw"},
};

static bool is_installed(const char *firmware)
{
    GSList *folders = sr_resourcepaths_get(SR_RESOURCE_FIRMWARE);
    bool found = false;

    for (const GSList *folder = folders; folder; folder = folder->next) {
        g_autofree char *path = g_build_filename(folder->data, firmware, NULL);

        found |= g_file_test(path, G_FILE_TEST_EXISTS);
    }
    g_slist_free_full(folders, g_free);
    return found;
}

static struct pp_device *examine(libusb_device *usb,
                                 const struct libusb_device_descriptor *descriptor,
                                 const struct model *model)
{
    struct pp_device *device = g_new0(struct pp_device, 1);
    unsigned char serial[64] = "", product[64] = "";
    libusb_device_handle *handle;
    int status = libusb_open(usb, &handle);
    bool kernel_driver = false;

    device->kind = model->firmware ? PP_DEVICE_ANALYZER : PP_DEVICE_ADAPTER;
    if (status) {
        device->trouble = status == LIBUSB_ERROR_ACCESS ? PERMISSION : libusb_error_name(status);
    } else {
        libusb_get_string_descriptor_ascii(handle, descriptor->iSerialNumber, serial,
                                           sizeof serial);
        libusb_get_string_descriptor_ascii(handle, descriptor->iProduct, product, sizeof product);
        kernel_driver = libusb_kernel_driver_active(handle, 0) == 1;
        libusb_close(handle);
        if (model->firmware && strcmp((char *)product, "fx2lafw") != 0 &&
            !is_installed(model->firmware))
            device->trouble =
                "its firmware is missing; install the package sigrok-firmware-fx2lafw";
    }
    g_snprintf(device->description, sizeof device->description, "%s: %s, serial '%s', conn %d.%d%s",
               model->firmware ? "analyzer" : "adapter", model->name, serial,
               libusb_get_bus_number(usb), libusb_get_device_address(usb),
               kernel_driver ? "; a kernel driver holds it, and will be detached" : "");
    return device;
}

static void add_usb_devices(GPtrArray *devices)
{
    libusb_context *context;
    libusb_device **list;
    ssize_t count;

    if (libusb_init(&context))
        return;
    count = libusb_get_device_list(context, &list);
    for (ssize_t i = 0; i < count; i++) {
        struct libusb_device_descriptor descriptor;

        libusb_get_device_descriptor(list[i], &descriptor);
        for (const struct model *model = models; model < models + G_N_ELEMENTS(models); model++)
            if (descriptor.idVendor == model->vendor && descriptor.idProduct == model->product)
                g_ptr_array_add(devices, examine(list[i], &descriptor, model));
    }
    if (count >= 0)
        libusb_free_device_list(list, 1);
    libusb_exit(context);
}

GPtrArray *pp_inventory(void)
{
    GPtrArray *devices = g_ptr_array_new_with_free_func(g_free);

    add_usb_devices(devices);
    for (int number = 0; number < 32; number++) {
        struct pp_device chip = {.kind = PP_DEVICE_GPIO};

        g_snprintf(chip.description, sizeof chip.description, "/dev/gpiochip%d", number);
        if (access(chip.description, F_OK))
            continue;
        chip.trouble = access(chip.description, R_OK | W_OK) ? PERMISSION : NULL;
        g_ptr_array_add(devices, g_memdup2(&chip, sizeof chip));
    }
    return devices;
}
