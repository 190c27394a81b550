-- :checkhealth integrand

local M = {}

local TIMEOUT_MS = 30000
local WRONG_FORMULA = [[$\int x \, dx = x^2 + C$]]

local function check_executable(executable)
  if vim.fn.executable(executable) == 0 then
    vim.health.error(('`%s` is not an executable'):format(executable), {
      'Install Integrand and put it on your PATH,',
      "or name it: vim.lsp.config('integrand', { cmd = { '/path/to/integrand', 'lsp' } })",
    })
    return
  end
  local version = vim.system({ executable, '--version' }, { text = true }):wait(TIMEOUT_MS)
  if not vim.startswith(version.stdout or '', 'integrand ') then
    vim.health.error(('`%s` is not Integrand, or does not run here'):format(executable), version.stderr)
    return
  end
  vim.health.ok(('%s at %s'):format(vim.trim(version.stdout), vim.fn.exepath(executable)))

  local check = vim.system({ executable, 'check', '-' }, { stdin = WRONG_FORMULA, text = true }):wait(TIMEOUT_MS)
  if check.code == 1 then
    vim.health.ok('It finds a planted mistake')
  else
    vim.health.warn('It reports no error on ' .. WRONG_FORMULA, { 'See the rules in integrand.toml.', check.stderr })
  end
end

local function check_clients(config)
  if vim.lsp.is_enabled and not vim.lsp.is_enabled('integrand') then
    vim.health.warn('The server is not enabled', "Add vim.lsp.enable('integrand') to your init.lua.")
  end
  local clients = vim.lsp.get_clients({ name = 'integrand' })
  for _, client in ipairs(clients) do
    local buffers = vim.tbl_count(client.attached_buffers)
    vim.health.ok(('Running for %d buffer(s) in %s'):format(buffers, client.root_dir or 'no project'))
  end
  if #clients == 0 then
    vim.health.info('Not running. It starts for the filetypes ' .. table.concat(config.filetypes, ', '))
  end
end

function M.check()
  vim.health.start('Integrand')
  if vim.fn.has('nvim-0.11') == 0 then
    vim.health.error('Integrand needs Neovim 0.11 or later')
    return
  end
  local config = vim.lsp.config.integrand
  if type(config.cmd) == 'table' then
    check_executable(config.cmd[1])
  end
  check_clients(config)
end

return M
