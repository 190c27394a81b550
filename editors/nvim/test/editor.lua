-- What an author does in Neovim, through the commands that the default keys call.

vim.opt.runtimepath:prepend(vim.env.PLUGIN)
vim.o.columns, vim.o.lines = 120, 50
vim.lsp.enable('integrand')

local function wait_for(what, condition)
  assert(vim.wait(60000, condition, 20), 'timed out waiting for ' .. what)
end

local function text_of(buffer)
  return table.concat(vim.api.nvim_buf_get_lines(buffer, 0, -1, false), '\n')
end

local function shows(needle, buffer)
  return text_of(buffer or 0):find(needle, 1, true) ~= nil
end

local function go_to(needle)
  vim.api.nvim_win_set_cursor(0, { 1, 0 })
  assert(vim.fn.search('\\V' .. vim.fn.escape(needle, '\\')) > 0, needle .. ' is not in the buffer')
end

local function apply(filter)
  local before = text_of(0)
  vim.lsp.buf.code_action({ filter = filter, apply = true })
  wait_for('the edit', function()
    return text_of(0) ~= before
  end)
end

local function titled(title)
  return function(action)
    return action.title == title
  end
end

local function wait_for_diagnostics(count)
  wait_for(count .. ' diagnostics', function()
    return #vim.diagnostic.get(0) == count
  end)
  return vim.diagnostic.get(0)
end

local tests = {}

local function test(name, body)
  table.insert(tests, { name = name, body = body })
end

test('a mistake is underlined', function()
  vim.cmd.edit('sample.tex')
  local diagnostic = wait_for_diagnostics(1)[1]
  assert(diagnostic.code == 'wrong-antiderivative' and diagnostic.lnum == 13, vim.inspect(diagnostic))
end)

test('a verified result has a tick, and the steps are counted', function()
  wait_for('the tick and the counts', function()
    local hint = vim.lsp.inlay_hint.get({ bufnr = 0 })[1]
    return hint and hint.inlay_hint.label == '✓' and vim.b.integrand_status == '✓2 ✗1 ?0'
  end)
end)

test('the hover is drawn as text', function()
  go_to('3x+5')
  vim.lsp.buf.hover()
  wait_for('the hover', function()
    return vim.b.lsp_floating_preview ~= nil
  end)
  local window = vim.b.lsp_floating_preview
  local hover = vim.api.nvim_win_get_buf(window)
  assert(shows('(x − 1)(x² + 1)', hover) and shows('4 ln|x − 1|', hover), text_of(hover))
  assert(shows('───', hover) and not shows('base64', hover), text_of(hover))
  vim.api.nvim_win_close(window, true)
end)

test('the quick fix mends the slip', function()
  local diagnostic = vim.diagnostic.get(0)[1]
  vim.api.nvim_win_set_cursor(0, { diagnostic.lnum + 1, diagnostic.col })
  apply(function(action)
    return action.isPreferred
  end)
  wait_for_diagnostics(0)
  wait_for('a third verified step', function()
    return vim.b.integrand_status == '✓3 ✗0 ?0'
  end)
end)

test('both insert actions write steps that verify', function()
  go_to('3x+5')
  apply(titled('Insert antiderivative'))
  assert(shows([[\dd x = 4\ln|x-1|]]), text_of(0))
  go_to('x^2-4')
  apply(titled('Insert partial fractions'))
  assert(shows([[\frac{4}{x^2-4} = ]]), text_of(0))
  wait_for('five verified steps', function()
    return vim.b.integrand_status == '✓5 ✗0 ?0'
  end)
end)

test('plain TeX, Markdown and Quarto are checked, after text that is not ASCII', function()
  for name, filetype in pairs({ ['part.tex'] = 'plaintex', ['a [1].md'] = 'markdown', ['é.qmd'] = 'quarto' }) do
    local line = [[Zażółć 😀 $\int x \, dx = x^2 + C$]]
    vim.fn.writefile({ line }, name)
    vim.cmd.edit(vim.fn.fnameescape(name))
    assert(vim.bo.filetype == filetype, vim.bo.filetype)
    assert(wait_for_diagnostics(1)[1].col == line:find('x^2', 1, true) - 1)
  end
end)

test('the workspace check reaches files that are not open', function()
  vim.fn.writefile({ [[$\int 2x \, dx = x^3 + C$]] }, 'closed.tex')
  vim.cmd.IntegrandCheckWorkspace()
  wait_for('its diagnostic', function()
    return #vim.diagnostic.get(vim.fn.bufadd('closed.tex')) == 1
  end)
end)

test(':checkhealth is content, and names a missing executable', function()
  vim.cmd('silent checkhealth integrand')
  assert(shows('finds a planted mistake') and not shows('ERROR') and not shows('WARNING'), text_of(0))
  vim.lsp.config('integrand', { cmd = { 'no-such-server', 'lsp' } })
  vim.cmd('silent checkhealth integrand')
  assert(shows('`no-such-server` is not an executable'), text_of(0))
end)

local failed = 0
for _, it in ipairs(tests) do
  local passed, problem = pcall(it.body)
  io.write(passed and 'ok      ' or 'FAILED  ', it.name, passed and '' or (': ' .. problem), '\n')
  failed = failed + (passed and 0 or 1)
end
io.write(('neovim: %d passed, %d failed\n'):format(#tests - failed, failed))
vim.cmd(failed == 0 and 'qall!' or 'cquit')
