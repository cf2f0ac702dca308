package checkpoint

import (
	"bytes"
	"encoding/binary"
	"hash/fnv"
	"os"
	"slices"
)

// bbolt trusts its file: on a damaged one it panics, loops or exhausts memory, and so does its own Check.
// That must not happen in the caller's process, so the file is first read here, by the layout of bbolt's version 2.

// A damage is what is wrong with a file.
type damage string

func (d damage) Error() string { return string(d) }

const errStructure = damage("its pages do not fit together")

var u16, u32, u64 = binary.NativeEndian.Uint16, binary.NativeEndian.Uint32, binary.NativeEndian.Uint64

// A page starts with its number (8 bytes), its type (2), its count of elements (2) and of following pages (4).
const (
	pageHeaderSize = 16
	elementSize    = 16

	branchPage   = 0x01
	leafPage     = 0x02
	metaPage     = 0x04
	freelistPage = 0x10
)

type verifier struct {
	file    *os.File
	claimed []bool // by page: every page has exactly one use
}

// verify checks that bbolt can use the file, and calls visit for each record of its one bucket.
func verify(file *os.File, visit func(key, value []byte) error) error {
	info, err := file.Stat()
	if err != nil {
		return err
	}
	if info.Size() < 2*pageSize {
		return damage("its file is cut short")
	}
	root, freelist, pages, err := readMeta(file)
	if err != nil {
		return err
	}
	if pages < 2 || pages > uint64(info.Size()/pageSize) {
		return damage("its file is cut short")
	}
	v := verifier{file, make([]bool, pages)}
	v.claimed[0], v.claimed[1] = true, true
	if err := v.freelist(freelist); err != nil {
		return err
	}
	top, err := v.page(root)
	if err != nil {
		return err
	}
	name, bucket, ok := element(top, 0)
	const isBucket, bucketHeaderSize = 1, 16
	if !ok || u16(top[8:]) != leafPage || u16(top[10:]) != 1 || u32(top[pageHeaderSize:]) != isBucket ||
		string(name) != bucketName || len(bucket) < bucketHeaderSize {
		return errStructure
	}
	page := bucket[bucketHeaderSize:] // a small bucket lies inline
	if id := u64(bucket); id != 0 {
		if page, err = v.page(id); err != nil {
			return err
		}
	}
	var last []byte
	_, err = v.tree(page, func(key, value []byte) error {
		if bytes.Compare(last, key) >= 0 {
			return errStructure
		}
		last = key
		return visit(key, value)
	})
	if err == nil && slices.Contains(v.claimed, false) {
		return errStructure
	}
	return err
}

// readMeta reads the newer of the two first pages. Each is written in one sector, so a kill leaves both sound.
func readMeta(file *os.File) (root, freelist, pages uint64, err error) {
	const magic, version = 0xED0CDAED, 2
	var newest uint64
	for id := range uint64(2) {
		page := make([]byte, pageHeaderSize+64)
		if _, err := file.ReadAt(page, int64(id)*pageSize); err != nil {
			return 0, 0, 0, err
		}
		meta := page[pageHeaderSize:]
		sum := fnv.New64a()
		_, _ = sum.Write(meta[:56])
		if u64(page) != id || u16(page[8:]) != metaPage ||
			u32(meta) != magic || u32(meta[4:]) != version || u32(meta[8:]) != pageSize || u64(meta[56:]) != sum.Sum64() {
			return 0, 0, 0, damage("its file does not start as a checkpoint does")
		}
		if transaction := u64(meta[48:]); transaction >= newest {
			newest, root, freelist, pages = transaction, u64(meta[16:]), u64(meta[32:]), u64(meta[40:])
		}
	}
	return root, freelist, pages, nil
}

func (v verifier) claim(id uint64) bool {
	if id >= uint64(len(v.claimed)) || v.claimed[id] {
		return false
	}
	v.claimed[id] = true
	return true
}

// page claims and reads a page, with those that it overflows into.
func (v verifier) page(id uint64) ([]byte, error) {
	if !v.claim(id) {
		return nil, errStructure
	}
	page := make([]byte, pageSize)
	if _, err := v.file.ReadAt(page, int64(id)*pageSize); err != nil {
		return nil, err
	}
	if u64(page) != id {
		return nil, errStructure
	}
	overflow := uint64(u32(page[12:]))
	for i := range overflow {
		if !v.claim(id + 1 + i) {
			return nil, errStructure
		}
	}
	page = append(page, make([]byte, overflow*pageSize)...)
	_, err := v.file.ReadAt(page[pageSize:], int64(id+1)*pageSize)
	return page, err
}

func (v verifier) freelist(id uint64) error {
	page, err := v.page(id)
	if err != nil {
		return err
	}
	count, ids := uint64(u16(page[10:])), page[pageHeaderSize:]
	if count == 0xFFFF {
		count, ids = u64(ids), ids[8:]
	}
	if u16(page[8:]) != freelistPage || count > uint64(len(ids)/8) {
		return errStructure
	}
	for i := range count {
		if !v.claim(u64(ids[8*i:])) {
			return errStructure
		}
	}
	return nil
}

// tree visits the records under a page and returns their first key, which the branch above must repeat.
func (v verifier) tree(page []byte, visit func(key, value []byte) error) (first []byte, err error) {
	if len(page) < pageHeaderSize || u16(page[10:]) == 0 {
		return nil, errStructure
	}
	for i := range int(u16(page[10:])) {
		key, value, ok := element(page, i)
		switch {
		case !ok:
			err = errStructure
		case u16(page[8:]) == branchPage:
			err = v.subtree(u64(value), key, visit)
		case u32(page[pageHeaderSize+i*elementSize:]) != 0: // the flags of a plain record
			err = errStructure
		default:
			err = visit(key, value)
		}
		if err != nil {
			return nil, err
		}
		if i == 0 {
			first = key
		}
	}
	return first, nil
}

func (v verifier) subtree(id uint64, key []byte, visit func(key, value []byte) error) error {
	page, err := v.page(id)
	if err != nil {
		return err
	}
	first, err := v.tree(page, visit)
	if err == nil && !bytes.Equal(first, key) {
		return errStructure
	}
	return err
}

// element returns the key and the value of a page's i-th element. In a branch, the value is the number of a page.
func element(page []byte, i int) (key, value []byte, ok bool) {
	at := pageHeaderSize + i*elementSize
	if at+elementSize > len(page) {
		return nil, nil, false
	}
	e := page[at:]
	field := func(n int) uint64 { return uint64(u32(e[4*n:])) }
	switch u16(page[8:]) {
	case branchPage: // offset, size of the key, page
		if end := field(0) + field(1); end <= uint64(len(e)) {
			return e[field(0):end], e[8:16], true
		}
	case leafPage: // flags, offset, size of the key, size of the value
		if middle := field(1) + field(2); middle+field(3) <= uint64(len(e)) {
			return e[field(1):middle], e[middle : middle+field(3)], true
		}
	}
	return nil, nil, false
}
