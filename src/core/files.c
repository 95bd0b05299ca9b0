#include "core/files.h"

#include <errno.h>
#include <string.h>
#include <sys/stat.h>
#include <sys/vfs.h>
#include <unistd.h>

bool kacs_write_all(int fd, const void *bytes, size_t size)
{
    for (size_t done = 0; done < size;) {
        const ssize_t written = write(fd, (const char *)bytes + done, size - done);
        if (written < 0 && errno != EINTR)
            return false;
        done += written > 0 ? (size_t)written : 0;
    }
    return true;
}

void kacs_make_folders(char *path)
{
    for (char *slash = strchr(path + 1, '/'); slash; slash = strchr(slash + 1, '/')) {
        *slash = '\0';
        (void)mkdir(path, 0777);
        *slash = '/';
    }
}

/* FUSE may hide any network, such as sshfs or a bucket. */
const kacs_file_system *kacs_network_file_system(const char *path)
{
    static const kacs_file_system kinds[] = {
        {"NFS", 0x6969, false},        {"SMB", 0x517b, false},
        {"SMB", 0xff534d42, false},    {"SMB", 0xfe534d42, false},
        {"FUSE", 0x65735546, false},   {"AFS", 0x5346414f, false},
        {"AFS", 0x6b414653, false},    {"9p", 0x01021997, false},
        {"Coda", 0x73757245, false},   {"NCP", 0x564c, false},
        {"BeeGFS", 0x19830326, false}, {"OrangeFS", 0x20030528, false},
        {"vboxsf", 0x786f4256, false}, {"vmhgfs", 0xbacbacbc, false},
        {"prl_fs", 0x7c7c6673, false}, {"Lustre", 0x0bd00bd0, true},
        {"GPFS", 0x47504653, true},    {"CephFS", 0x00c36400, true}};
    struct statfs about;
    if (statfs(path, &about) != 0)
        return NULL;
    for (size_t k = 0; k < sizeof kinds / sizeof *kinds; k++)
        if ((uint32_t)about.f_type == kinds[k].type)
            return &kinds[k];
    return NULL;
}
